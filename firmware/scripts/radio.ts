// A packet radio. Writing to PAYLOAD sends those bytes, and the interrupt tells that they have gone.
const PAYLOAD_OFFSET = 4;

export default async function main({ sensor, parameters, log }: CustomSensor) {
  sensor.onWrite(async (offset, payload) => {
    if (offset !== PAYLOAD_OFFSET) return;
    if (sensor.get("BUSY")) return log("A packet was dropped: the last one is still on the air.");
    const bits = 8 * (parameters.overhead_bytes + payload.length);
    sensor.set("BUSY", 1);
    sensor.holdState("send");
    await sensor.wait((1000 * bits) / parameters.bits_per_second);
    sensor.holdState("idle");
    sensor.set("BUSY", 0);
    sensor.set("SENT", sensor.get("SENT") + 1);
    sensor.interrupt();
  });
}
