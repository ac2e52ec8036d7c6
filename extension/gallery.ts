// FracPDE: Open Example.
import { dirname, join } from 'node:path';
import { commands, QuickPickItemKind, type TextDocument, ViewColumn, window, workspace } from 'vscode';
import { describeExample, exampleNames, examplesFolder, readExample } from '../solver/catalogue/examples';
import { exampleFolders } from './engine/request';
import { type Feature, LANGUAGE } from './services';

/** These come before the papers. */
const FIRST_FOLDERS = ['basics', 'models'];

export async function openUnsaved(content: string): Promise<TextDocument> {
  const document = await workspace.openTextDocument({ language: LANGUAGE, content });
  await window.showTextDocument(document, ViewColumn.One);
  return document;
}

function galleryItems() {
  const examples = exampleNames().map((name) => {
    const { title, description } = describeExample(name);
    return { label: title, description: dirname(name), detail: description, name };
  });
  return [...new Set([...FIRST_FOLDERS, ...examples.map(({ description }) => description)])].flatMap((folder) => [
    { label: '', kind: QuickPickItemKind.Separator },
    ...examples.filter(({ description }) => description === folder),
  ]);
}

export const gallery: Feature = () => [
  commands.registerCommand('fracpde.openExample', async () => {
    const placeHolder = 'Search by title, method or author; the example opens as a copy';
    const picked = await window.showQuickPick(galleryItems(), {
      placeHolder,
      matchOnDescription: true,
      matchOnDetail: true,
    });
    if (picked && 'name' in picked)
      exampleFolders.set(await openUnsaved(readExample(picked.name)), join(examplesFolder(), picked.description));
  }),
];
