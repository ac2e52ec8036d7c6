// Writing files: a plot or a table from the dashboard, or the fields of a solve.
import { basename, dirname, extname, join } from 'node:path';
import { homedir } from 'node:os';
import { type TextDocument, Uri, window, workspace } from 'vscode';
import { writeAtomically } from '../../solver/export/atomic-file';
import { requestFor } from '../engine/request';
import type { Services } from '../services';
import type { Session } from './session';
import { Sessions } from './sessions';

const FIELD_FORMATS = [
  { label: 'NumPy', description: '.npz', detail: 'Every frame, for Python' },
  { label: 'CSV', description: '.csv', detail: 'Every frame, one line per node' },
  { label: 'VTK', description: '.vtk', detail: 'The last frame, for ParaView' },
  { label: 'JSON', description: '.json', detail: 'The summary, the probes and the invariants' },
];

async function askWhere(document: TextDocument | undefined, ending: string): Promise<string | undefined> {
  const isSaved = document?.uri.scheme === 'file';
  const folder = isSaved ? dirname(document.uri.fsPath) : (workspace.workspaceFolders?.[0].uri.fsPath ?? homedir());
  const stem = isSaved ? basename(document.uri.fsPath, '.fpde') : 'fracpde';
  const type = extname(`_${ending}`).slice(1);
  return (
    await window.showSaveDialog({
      defaultUri: Uri.file(join(folder, stem + ending)),
      filters: { [type.toUpperCase()]: [type] },
    })
  )?.fsPath;
}

export async function saveFile(
  document: TextDocument | undefined,
  name: string,
  contents: string | Uint8Array,
): Promise<void> {
  const path = await askWhere(document, `-${name.replace(/[^\p{L}\d.]+/gu, '-').toLowerCase()}`);
  try {
    if (path) writeAtomically(path, (write) => write(contents));
  } catch (error) {
    void window.showErrorMessage(`FracPDE: ${(error as Error).message}`);
  }
}

/** The dashboard holds thinned frames only, so the engine solves again and writes the file itself. */
export async function exportFields({ engine }: Services, document: TextDocument, session: Session): Promise<void> {
  const format = await window.showQuickPick(FIELD_FORMATS, { placeHolder: 'Solve at full resolution and write' });
  const exportTo = format && (await askWhere(document, format.description));
  if (!exportTo) return;
  const request = { ...requestFor(document), parameters: session.model.sliders };
  const end = await engine.run(`export ${Sessions.keyOf(document)}`, 'Exporting', {
    study: 'solve',
    request,
    exportTo,
  });
  if (end.kind === 'cancelled') return;
  const trouble =
    end.kind === 'crashed'
      ? `The engine stopped: ${end.reason}.`
      : end.result.diagnostics.find(({ severity }) => severity === 'error')?.message;
  void (trouble
    ? window.showErrorMessage(`FracPDE: ${trouble}`)
    : window.showInformationMessage(`FracPDE: wrote ${basename(exportTo)}.`));
}
