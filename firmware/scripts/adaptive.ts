// Reports the light as often as the battery can afford.
function pauseFor(soc: number): string {
  if (soc > 70) return "30 s";
  return soc > 40 ? "5 min" : "30 min";
}

export default async function main({ cpu, parts, log }: Firmware) {
  let pause = "";
  while (true) {
    const level = await parts.light.read(0, 2);
    await cpu.run("3 ms");
    await parts.radio.write(4, level);
    await parts.radio.interrupt("1 s");

    const wanted = pauseFor(parts.cell.soc);
    if (wanted !== pause) log(`At ${parts.cell.soc.toFixed(0)} %: a report every ${wanted}`);
    pause = wanted;
    await cpu.sleep(pause);
  }
}
