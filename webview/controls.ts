// The only module that knows the toolkit, which is deprecated upstream and may have to be replaced.
import {
  type Button,
  type Checkbox,
  type Dropdown,
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
} from '@vscode/webview-ui-toolkit';
import { element } from './dom';
import { prefer, preferences } from './host';

provideVSCodeDesignSystem().register(vsCodeButton(), vsCodeCheckbox(), vsCodeDropdown(), vsCodeOption());

export function button(
  label: string,
  onClick: () => void,
  appearance: 'primary' | 'secondary' | 'icon' = 'secondary',
  title = '',
): HTMLElement {
  const node = document.createElement('vscode-button') as Button;
  // Without a label of its own the toolkit announces this appearance as "Icon Button".
  if (appearance === 'icon') node.setAttribute('aria-label', label);
  node.setAttribute('appearance', appearance);
  return Object.assign(node, { textContent: label, title, onclick: onClick });
}

/** Its state is the preference `key`. */
export function checkbox(label: string, key: string, onChange: () => void): HTMLElement {
  const node = document.createElement('vscode-checkbox') as Checkbox;
  Object.assign(node, { textContent: label, checked: preferences[key] === true });
  node.addEventListener('change', () => {
    if (node.checked === (preferences[key] === true)) return;
    prefer(key, node.checked);
    onChange();
  });
  return node;
}

/** A dropdown whose state is a preference. It is absent while there is nothing to choose. */
export class Choice {
  node?: HTMLElement;
  private options: readonly string[] = [];

  constructor(
    private readonly label: string,
    private readonly onChange: () => void,
  ) {}

  /** Offers these options, and returns the chosen one. */
  among<Option extends string>(options: readonly Option[]): Option {
    const chosen = options.find((option) => option === preferences[this.label]) ?? options[0];
    if (options.join('\n') !== this.options.join('\n'))
      this.node = options.length > 1 ? this.build(options, chosen) : undefined;
    this.options = options;
    return chosen;
  }

  private build(options: readonly string[], chosen: string): HTMLElement {
    const node = document.createElement('vscode-dropdown') as Dropdown;
    node.setAttribute('aria-label', this.label);
    for (const option of options) {
      const item = Object.assign(document.createElement('vscode-option'), { textContent: option });
      item.toggleAttribute('selected', option === chosen);
      node.append(item);
    }
    node.addEventListener('change', () => {
      prefer(this.label, options[node.selectedIndex]);
      this.onChange();
    });
    return node;
  }
}

/** The toolkit has no slider. */
export function slider(label: string, onInput: (value: number) => void): HTMLInputElement {
  const node = element('input', { type: 'range', ariaLabel: label, oninput: () => onInput(node.valueAsNumber) });
  return node;
}
