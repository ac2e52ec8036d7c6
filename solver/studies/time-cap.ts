import { RunFailure } from '../text/findings';
import type { Observer } from './study';

export interface CappedObserver extends Observer {
  hasExpired(): boolean;
}

/** Ends a run as a failure once the seconds have passed, so that it still reports how far it got. */
export function withTimeCap(observer: Observer, seconds: number): CappedObserver {
  const deadline = performance.now() + 1000 * seconds;
  const hasExpired = () => performance.now() > deadline;
  const checkpoint = () => {
    observer.checkpoint?.();
    if (hasExpired()) throw new RunFailure('The time cap was reached.');
  };
  return { ...observer, checkpoint, hasExpired };
}
