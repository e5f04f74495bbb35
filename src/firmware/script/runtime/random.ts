/** Numbers from 0 up to 1 that depend on `seed` alone: the Small Fast Counting generator, sfc32. */
export function seededRandom(seed: string): () => number {
  const state = Int32Array.of(0, 0, 0, 1);
  const next = (): number => {
    const [a, b, c] = [state[0]!, state[1]!, state[2]!];
    const result = (a + b + state[3]!++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    return result >>> 0;
  };
  for (let index = 0; index < seed.length; index++) {
    state[index % 3]! ^= seed.charCodeAt(index);
    next();
  }
  // Until like seeds have drifted apart.
  for (let round = 0; round < 20; round++) next();
  return () => next() / 2 ** 32;
}
