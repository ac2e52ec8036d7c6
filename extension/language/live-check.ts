import { type Disposable, type TextDocument, workspace } from 'vscode';
import type { Result } from '../../solver/results/common';
import type { CheckReport } from '../../solver/results/reports';
import { requestFor } from '../engine/request';
import { LANGUAGE } from '../services';
import type { LanguageClient } from './client';

const TYPING_PAUSE_MILLISECONDS = 40;

const checks = new WeakMap<TextDocument, { version: number; result: Promise<Result<CheckReport> | undefined> }>();

/** The check of the document's present text, made once however many ask. */
export function checkOf(language: LanguageClient, document: TextDocument): Promise<Result<CheckReport> | undefined> {
  const { version } = document;
  if (checks.get(document)?.version !== version)
    checks.set(document, { version, result: language.call('check', requestFor(document)) });
  return checks.get(document)!.result;
}

/** Calls back with the check of each problem file when it opens, and when typing pauses. A text that is already out of date is skipped. */
export function onChecked(
  language: LanguageClient,
  receive: (document: TextDocument, result: Result<CheckReport>) => void,
): Disposable[] {
  const pending = new Set<TextDocument>();
  const refresh = async (document: TextDocument) => {
    if (document.languageId !== LANGUAGE || pending.has(document)) return;
    pending.add(document);
    for (let version = -1; version !== document.version && !document.isClosed;) {
      await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MILLISECONDS));
      ({ version } = document);
      const result = await checkOf(language, document);
      if (result && version === document.version && !document.isClosed) receive(document, result);
    }
    pending.delete(document);
  };
  for (const document of workspace.textDocuments) void refresh(document);
  return [
    workspace.onDidOpenTextDocument(refresh),
    workspace.onDidChangeTextDocument(({ document }) => refresh(document)),
  ];
}
