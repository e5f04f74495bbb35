import { Component, Suspense, type ReactNode } from "react";

/** Keeps a view that throws from taking the rest of the app, and the open design, with it, and waits for one that is loading. */
export class Guard extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(cause: unknown): { failure: string } {
    return { failure: String(cause) };
  }

  override render(): ReactNode {
    if (this.state.failure === undefined) return <Suspense>{this.props.children}</Suspense>;
    return (
      <p className="empty" role="alert">
        This view failed ({this.state.failure}). Your design is unchanged.{" "}
        <button className="button" onClick={() => this.setState({ failure: undefined })}>
          Try again
        </button>
      </p>
    );
  }
}
