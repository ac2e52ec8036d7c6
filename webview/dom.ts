export type Child = Node | string | false | null | undefined;

/** Strings become text nodes, so nothing from a file is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  setChildren(node, ...children);
  return node;
}

/** Leaves alone the children that stay, so that they keep their focus and their drawing. */
export function setChildren(parent: Element, ...children: Child[]): void {
  const wanted = children.flatMap((child) =>
    typeof child === 'string' ? [document.createTextNode(child)] : child || [],
  );
  for (const old of [...parent.childNodes]) if (!wanted.includes(old)) old.remove();
  wanted.forEach((node, index) => {
    if (parent.childNodes[index] !== node) parent.insertBefore(node, parent.childNodes[index] ?? null);
  });
}

export const row = (...children: Child[]): HTMLElement => element('div', { className: 'row' }, ...children);
export const note = (text: string): HTMLElement => element('p', { className: 'note' }, text);

/** Builds again only when an input is another object or value. */
export function cached<Inputs extends unknown[], Output>(
  build: (...inputs: Inputs) => Output,
): (...inputs: Inputs) => Output {
  let last: { inputs: Inputs; output: Output } | undefined;
  return (...inputs) => {
    if (!last || inputs.some((input, k) => input !== last?.inputs[k])) last = { inputs, output: build(...inputs) };
    return last.output;
  };
}
