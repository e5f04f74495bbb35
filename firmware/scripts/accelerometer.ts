// An accelerometer with one axis, in mg. It can wake the core on motion, or gather samples in a FIFO.
const WAKE_ON_MOTION = 1;
const STREAM = 2;

const CONTROL_OFFSET = 0;
const FIFO_OFFSET = 8;
const FIFO_SAMPLES = 32;

export default async function main({ sensor, series, parameters }: CustomSensor) {
  const fifo: number[] = [];
  const registers = new DataView(sensor.memory.buffer);
  let configurations = 0;

  function store(sample: number) {
    // A full FIFO loses its oldest sample.
    if (fifo.push(sample) > FIFO_SAMPLES) fifo.shift();
    if (fifo.length === sensor.get("WATERMARK")) sensor.interrupt();
  }

  async function measure(mode: number, configuration: number) {
    const rateHz = mode === STREAM ? parameters.stream_hz : parameters.watch_hz;
    let wasMoving = false;
    while (true) {
      await sensor.wait(1000 / rateHz);
      if (configuration !== configurations) return;
      const sample = Math.min(Math.max(Math.round(series.motion), -32768), 32767);
      const isMoving = Math.abs(sample) > sensor.get("THRESHOLD");
      if (mode === STREAM) store(sample);
      else if (isMoving && !wasMoving) sensor.interrupt();
      wasMoving = isMoving;
    }
  }

  sensor.onWrite((offset) => {
    if (offset !== CONTROL_OFFSET) return;
    const mode = sensor.get("CONTROL");
    configurations++;
    fifo.length = 0;
    if (mode !== WAKE_ON_MOTION && mode !== STREAM) return sensor.setState("idle");
    sensor.holdState(mode === STREAM ? "stream" : "watch");
    return measure(mode, configurations);
  });

  sensor.onRead((offset, size) => {
    sensor.set("COUNT", fifo.length);
    if (offset !== FIFO_OFFSET) return;
    for (let at = 0; at + 1 < size; at += 2) registers.setInt16(FIFO_OFFSET + at, fifo.shift() ?? 0, true);
  });
}
