import { randomBytes } from 'node:crypto';
import { Uri, ViewColumn, type Webview, type WebviewPanel, window } from 'vscode';
import type { HostMessage, ViewMessage } from '../../webview/protocol';
import { inOneBuffer } from './one-buffer';

export const PANEL_TYPE = 'fracpde.dashboard';

/** The one dashboard panel. A hidden page is destroyed; when it returns it says `ready`, and is sent everything again. */
export class DashboardPanel {
  private panel?: WebviewPanel;

  constructor(
    private readonly extensionUri: Uri,
    private readonly receive: (message: ViewMessage) => void,
  ) {}

  /** Beside the editor, which keeps the focus. */
  show(): void {
    if (!this.panel)
      this.adopt(
        window.createWebviewPanel(PANEL_TYPE, 'FracPDE', { viewColumn: ViewColumn.Beside, preserveFocus: true }),
      );
    else if (!this.panel.visible)
      this.panel.reveal(
        this.panel.viewColumn === window.activeTextEditor?.viewColumn ? ViewColumn.Beside : undefined,
        true,
      );
  }

  adopt(panel: WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    const root = Uri.joinPath(this.extensionUri, 'dist', 'webview');
    panel.iconPath = Uri.joinPath(this.extensionUri, 'extension', 'assets', 'icon.png');
    panel.webview.options = { enableScripts: true, localResourceRoots: [root] };
    panel.webview.html = pageFor(panel.webview, root);
    panel.webview.onDidReceiveMessage(this.receive);
    panel.onDidDispose(() => (this.panel = undefined));
  }

  send(message: HostMessage): void {
    if (this.panel?.visible) void this.panel.webview.postMessage(inOneBuffer(message));
  }
}

/** The toolkit adds one style element, and finds the nonce for it in the csp-nonce tag. */
function pageFor(webview: Webview, root: Uri): string {
  const nonce = randomBytes(16).toString('hex');
  const addressOf = (name: string) => webview.asWebviewUri(Uri.joinPath(root, name)).toString();
  const policy = `default-src 'none'; font-src ${webview.cspSource}; style-src ${webview.cspSource} 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta property="csp-nonce" content="${nonce}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="stylesheet" href="${addressOf('main.css')}">
    <title>FracPDE</title>
  </head>
  <body><script nonce="${nonce}" src="${addressOf('main.js')}"></script></body>
</html>`;
}
