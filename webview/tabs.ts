import { element, setChildren } from './dom';
import type { View } from './views/view';

/** A tab list as the ARIA practices describe it: one stop for Tab, and the arrow keys within. */
export function createTabs(
  views: readonly View[],
  select: (view: View) => void,
): (offered: readonly View[], selected: View) => HTMLElement {
  const list = element('div', { className: 'tabs', role: 'tablist' });
  const tabs = new Map(
    views.map((view) => [view, element('button', { role: 'tab', onclick: () => select(view) }, view.title)]),
  );
  return (offered, selected) => {
    for (const [view, tab] of tabs)
      Object.assign(tab, { ariaSelected: String(view === selected), tabIndex: view === selected ? 0 : -1 });
    list.onkeydown = ({ key }) => {
      const step = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? -1 : 0;
      const next = offered.at((offered.indexOf(selected) + step) % offered.length);
      if (step === 0 || !next) return;
      select(next);
      tabs.get(next)?.focus();
    };
    setChildren(list, ...offered.map((view) => tabs.get(view)));
    return list;
  };
}
