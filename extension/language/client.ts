import { Worker } from 'node:worker_threads';
import type { LanguageCall, LanguageService } from '../../solver/child/language-worker';

const PATIENCE_MILLISECONDS = 10_000;

/** Calls the language service in its own thread, one call at a time. A call that fails or hangs gives undefined. */
export class LanguageClient {
  private worker?: Worker;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly script: string,
    private readonly logError: (line: string) => void,
  ) {}

  call<Name extends keyof LanguageService>(name: Name, ...args: Parameters<LanguageService[Name]>) {
    this.queue = this.queue.then(() => this.send({ name, args }));
    return this.queue as Promise<Awaited<ReturnType<LanguageService[Name]>> | undefined>;
  }

  dispose(): void {
    void this.worker?.terminate();
    this.worker = undefined;
  }

  private send(call: LanguageCall): Promise<unknown> {
    const worker = (this.worker ??= new Worker(this.script, { execArgv: [] }));
    return new Promise((resolve) => {
      const settle = (answer: unknown) => {
        clearTimeout(timer);
        worker.off('message', settle).off('error', fail);
        resolve(answer);
      };
      const fail = (error: Error) => {
        this.logError(`The language service failed in ${call.name}: ${error.stack}`);
        settle(undefined);
        this.dispose();
      };
      const timer = setTimeout(() => fail(new Error('It took too long.')), PATIENCE_MILLISECONDS);
      worker.on('message', settle).on('error', fail).postMessage(call);
    });
  }
}
