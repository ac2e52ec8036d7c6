// The language service's thread. It is apart from the extension host so that no text can stall the editor.
import { parentPort } from 'node:worker_threads';
import { completionsAt } from '../language/completion';
import { hoverAt } from '../language/hover';
import { signatureAt } from '../language/signature';
import { definitionAt, outlineOf, renameAt } from '../language/symbols';
import { check } from '../studies/check';

const SERVICE = { check, completionsAt, hoverAt, signatureAt, definitionAt, outlineOf, renameAt };

export type LanguageService = typeof SERVICE;

export interface LanguageCall {
  readonly name: keyof LanguageService;
  readonly args: unknown[];
}

parentPort?.on('message', ({ name, args }: LanguageCall) => {
  void Promise.resolve(Reflect.apply(SERVICE[name], undefined, args)).then((answer) => parentPort?.postMessage(answer));
});
