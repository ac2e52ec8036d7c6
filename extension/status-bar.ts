import { commands, StatusBarAlignment, window } from 'vscode';
import type { Feature } from './services';

export const statusBar: Feature = ({ engine }) => {
  const item = window.createStatusBarItem('fracpde.progress', StatusBarAlignment.Left);
  Object.assign(item, { name: 'FracPDE Progress', command: 'fracpde.cancel', tooltip: 'Cancel' });
  engine.onActivity = (activities) => {
    void commands.executeCommand('setContext', 'fracpde.running', activities.length > 0);
    item.text = `$(sync~spin) ${activities.map(({ label, fraction }) => `${label} ${Math.floor(100 * fraction)}%`).join(', ')} $(stop-circle)`;
    if (activities.length > 0) item.show();
    else item.hide();
  };
  return [item, commands.registerCommand('fracpde.cancel', () => engine.cancel())];
};
