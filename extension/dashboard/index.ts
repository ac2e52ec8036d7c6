import { commands, type Uri, window, workspace } from 'vscode';
import type { StudyName } from '../../solver/child/protocol';
import { STUDY_NAMES } from '../../webview/protocol';
import { onChecked } from '../language/live-check';
import type { Feature } from '../services';
import { Actions } from './actions';
import { Memory } from './memory';
import { PANEL_TYPE } from './panel';
import { Sessions } from './sessions';

export const dashboard: Feature = (services) => {
  const sessions = new Sessions();
  const memory = new Memory(services.context, sessions);
  const actions = new Actions(services, sessions, memory);
  sessions.send = (message) => actions.panel.send(message);
  sessions.follow(sessions.target());

  return [
    memory,
    ...(Object.keys(STUDY_NAMES) as StudyName[]).map((study) =>
      commands.registerCommand(`fracpde.${study}`, (uri?: Uri) => actions.study(study, uri)),
    ),
    commands.registerCommand('fracpde.showDashboard', (uri?: Uri) => actions.show(uri)),
    commands.registerCommand('fracpde.export', (uri?: Uri) => actions.export(uri)),
    ...onChecked(services.language, (document, summary) => sessions.checked(document, summary)),
    window.onDidChangeActiveTextEditor(() => sessions.follow(sessions.target())),
    workspace.onDidOpenTextDocument(() => sessions.follow(sessions.target())),
    workspace.onDidCloseTextDocument((document) => {
      services.engine.cancel(Sessions.keyOf(document));
      sessions.close(document);
    }),
    window.registerWebviewPanelSerializer(PANEL_TYPE, {
      async deserializeWebviewPanel(panel) {
        await memory.restore();
        actions.panel.adopt(panel);
      },
    }),
  ];
};
