type Tags = HTMLElementTagNameMap;

/** Strings among the children become text, never markup. */
export function element<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]> = {},
  ...children: (Node | string)[]
): Tags[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function section(id: string, heading: string, ...children: (Node | string)[]): HTMLElement {
  return element('section', { id }, element('h2', {}, heading), ...children);
}

export const note = (text: string): HTMLElement => element('p', { className: 'note' }, text);

export function menu(
  ariaLabel: string,
  choices: readonly string[],
  selected: number = 0,
): HTMLSelectElement {
  const options = choices.map((text, index) =>
    element('option', { selected: index === selected }, text),
  );
  return element('select', { ariaLabel }, ...options);
}

export const count = (value: number): string => value.toLocaleString('en');
