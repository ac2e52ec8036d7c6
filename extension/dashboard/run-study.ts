import { type TextDocument, window } from 'vscode';
import type { JobEnd, StudyName } from '../../solver/child/protocol';
import { STUDY_NAMES } from '../../webview/protocol';
import { requestFor } from '../engine/request';
import type { Services } from '../services';
import { Sessions } from './sessions';

/** Runs a study and keeps the session up to date. Whatever goes wrong, the earlier results stay. */
export async function runStudy(
  { engine, log }: Services,
  sessions: Sessions,
  document: TextDocument | undefined,
  study: StudyName,
  paper?: string,
): Promise<void> {
  const session = sessions.of(document);
  const request = { ...requestFor(document), parameters: session.model.sliders, paper };
  const [run, input] = [++session.latestRun, session.inputOf(request.text)];
  const { doing } = STUDY_NAMES[study];
  session.update({ running: { study, fraction: 0, message: '' }, notice: null });

  const end = await engine.run(Sessions.keyOf(document), doing, { study, request }, (event) => {
    if (event.kind === 'progress')
      return session.update({ running: { study, fraction: event.fraction, message: event.message } });
    // The numbers of the run before do not describe these frames.
    if (event.restarts) session.model = { ...session.model, results: { ...session.model.results, solve: undefined } };
    session.addFrames(event);
    session.inputs.solve = input;
  });
  log.info(`${doing} ${session.model.file ?? paper}: ${describeEnd(end)}`);
  if (run !== session.latestRun) return;

  if (end.kind !== 'finished') {
    const text =
      end.kind === 'cancelled'
        ? 'The run was cancelled.'
        : `The engine stopped: ${end.reason}. The next run starts a new one.`;
    if (end.kind === 'crashed') void window.showErrorMessage(`FracPDE: ${text}`);
    return session.update({
      running: null,
      results: session.model.results,
      notice: { study, severity: end.kind === 'crashed' ? 'error' : 'info', text, diagnostics: [] },
    });
  }
  const { result, fourier } = end;
  const hasReport = Object.keys(result).some((key) => !['status', 'diagnostics', 'seconds'].includes(key));
  if (hasReport) session.inputs[study] = input;
  const text = { ok: '', failed: 'The run did not finish.', invalid: 'The file cannot be run as it is.' }[
    result.status
  ];
  session.update({
    running: null,
    notice:
      result.diagnostics.length > 0
        ? {
            study,
            severity: result.status === 'ok' ? 'warning' : 'error',
            text: study === 'verify' || study === 'reproduce' ? '' : text,
            diagnostics: result.diagnostics,
          }
        : null,
    stale: session.staleFor(document?.getText() ?? ''),
    ...(hasReport ? { results: { ...session.model.results, [study]: result } } : {}),
    ...(hasReport && study === 'solve' ? { fourier } : {}),
  });
}

function describeEnd(end: JobEnd): string {
  if (end.kind !== 'finished') return end.kind === 'crashed' ? `the engine stopped: ${end.reason}` : 'cancelled';
  return [end.result.status, ...end.result.diagnostics.map(({ line, message }) => `line ${line}: ${message}`)].join(
    '\n',
  );
}
