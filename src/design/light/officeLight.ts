import type { SeriesData } from "../seriesData";

export const WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"] as const;

export interface OfficeLight {
  lux: number;
  off_lux: number;
  /** Minutes from midnight. */
  from: number;
  until: number;
  weekends: boolean;
  start: (typeof WEEKDAYS)[number];
}

const DAY_MINUTES = 24 * 60;
const WORKING_DAYS = 5;

/** A week of illuminance in lux, from midnight. A shift that passes midnight belongs to the day on which it begins. */
export function officeLightSeries({ lux, off_lux, from, until, weekends, start }: OfficeLight): SeriesData {
  const values = new Float64Array(WEEKDAYS.length * DAY_MINUTES).fill(off_lux);
  const end = until > from ? until : until + DAY_MINUTES;
  for (let day = 0; day < WEEKDAYS.length; day++) {
    if (!weekends && (WEEKDAYS.indexOf(start) + day) % WEEKDAYS.length >= WORKING_DAYS) continue;
    for (let minute = from; minute < end; minute++) values[(day * DAY_MINUTES + minute) % values.length] = lux;
  }
  return { values, periodSeconds: 60 };
}
