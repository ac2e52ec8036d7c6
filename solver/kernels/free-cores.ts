import { cpus } from 'node:os';
import { sumOf } from '../numerics/arrays';

/** The system counts idle time in ticks of about 10 ms, so a shorter look says nothing. */
const WINDOW_MILLISECONDS = 40;

let last: { at: number; idle: number; isFree: boolean } | undefined;

/** Whether some core has lately stood idle. Where the system does not tell, the answer is yes. */
export function isCoreFree(now: number): boolean {
  if (last && now - last.at < WINDOW_MILLISECONDS) return last.isFree;
  const cores = cpus();
  const idle = sumOf(cores.map(({ times }) => times.idle));
  const isFree = idle === 0 || (last !== undefined && idle - last.idle > 0.4 * (now - last.at));
  last = { at: now, idle, isFree };
  return isFree;
}
