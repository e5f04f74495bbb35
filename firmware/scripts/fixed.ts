// Reports the light every 30 s, whatever the battery holds.
export default async function main({ cpu, parts }: Firmware) {
  while (true) {
    const level = await parts.light.read(0, 2);
    await cpu.run("3 ms");
    await parts.radio.write(4, level);
    await parts.radio.interrupt("1 s");
    await cpu.sleep("30 s");
  }
}
