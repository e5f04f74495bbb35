// Two tasks share the core and the radio: one reports the light, and the other sends a burst of samples on motion.
const WAKE_ON_MOTION = 1;
const STREAM = 2;
const BURST_SAMPLES = 16;

export default async function main({ cpu, parts, log }: Firmware) {
  const { light, accelerometer, radio } = parts;

  let lastPacket = Promise.resolve();
  function send(payload: Uint8Array): Promise<void> {
    lastPacket = lastPacket.then(async () => {
      await radio.write(4, payload);
      await radio.interrupt("1 s");
    });
    return lastPacket;
  }

  async function reportLight() {
    const period = cpu.period("10 min");
    while (true) {
      await send(await light.read(0, 2));
      await period.sleep();
    }
  }

  async function reportMotion() {
    await accelerometer.writeRegister("THRESHOLD", 150);
    await accelerometer.writeRegister("WATERMARK", BURST_SAMPLES);
    while (true) {
      await accelerometer.writeRegister("CONTROL", WAKE_ON_MOTION);
      await accelerometer.interrupt();
      log("Moved");
      await accelerometer.writeRegister("CONTROL", STREAM);
      await accelerometer.interrupt("1 s");
      const samples = await accelerometer.read(8, 2 * BURST_SAMPLES);
      await accelerometer.writeRegister("CONTROL", 0);
      await cpu.cycles(200_000);
      await send(samples);
      await cpu.sleep("1 min");
    }
  }

  await Promise.all([reportLight(), reportMotion()]);
}
