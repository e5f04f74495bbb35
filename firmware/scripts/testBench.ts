// A test bench for the accelerometer and the radio. Each assert becomes one of the run's checks.
export default async function main({ cpu, parts, assert }: Firmware) {
  const { accelerometer, radio } = parts;

  await accelerometer.writeRegister("THRESHOLD", 150);
  await accelerometer.writeRegister("CONTROL", 1);
  assert(!(await accelerometer.interrupt("1 min")), "Stays quiet at rest");
  assert(await accelerometer.interrupt("10 min"), "Wakes on motion");

  await accelerometer.writeRegister("WATERMARK", 8);
  await accelerometer.writeRegister("CONTROL", 2);
  await accelerometer.interrupt("1 s");
  assert((await accelerometer.readRegister("COUNT")) === 8, "Interrupts at the watermark");
  const samples = await accelerometer.read(8, 6);
  assert(new Int16Array(samples.buffer)[0] === 400, "The FIFO holds the motion");
  assert((await accelerometer.readRegister("COUNT")) === 5, "Reading takes samples out of the FIFO");
  await cpu.sleep("2 s");
  assert((await accelerometer.readRegister("COUNT")) === 32, "The FIFO stops growing at 32 samples");

  async function airTime(bytes: number): Promise<number> {
    await radio.write(4, new Uint8Array(bytes));
    const start = cpu.now;
    await radio.interrupt("1 s");
    return cpu.now - start;
  }
  const extraMs = (await airTime(30)) - (await airTime(20));
  assert(Math.abs(extraMs - 16) < 1e-6, "Ten more bytes take 16 ms at 5 kbit/s");
}
