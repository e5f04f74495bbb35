// A light sensor. Give it the panel's series, and firmware sees the light that the panel sees.
export default async function main({ sensor, series, parameters }: CustomSensor) {
  sensor.onRead(() => {
    const counts = Math.round(series.light * parameters.gain);
    sensor.set("LEVEL", Math.min(Math.max(counts, 0), 0xffff));
  });
}
