/** SVG is built from these elements alone, which escape every string: a user's text cannot become markup. */

export interface Markup {
  readonly xml: string;
}

export type Content = Markup | string | false | undefined | Content[];
export type Attributes = Record<string, string | number | false | undefined>;

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** The last alternative is every character that XML forbids even when escaped. */
const UNSAFE = /[&<>"]|[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function escape(text: string): string {
  return text.replace(UNSAFE, (character) => ESCAPES[character] ?? "\ufffd");
}

export const rounded = (value: number): number => Math.round(value * 10) / 10;

function serialise(content: Content): string {
  if (!content) return "";
  if (typeof content === "string") return escape(content);
  return Array.isArray(content) ? content.map(serialise).join("") : content.xml;
}

export function element(name: string, attributes: Attributes, ...content: Content[]): Markup {
  let opening = name;
  for (const key in attributes) {
    const value = attributes[key];
    if (value === undefined || value === false) continue;
    opening += ` ${key}="${typeof value === "number" ? rounded(value) : escape(value)}"`;
  }
  const inner = serialise(content);
  return { xml: inner ? `<${opening}>${inner}</${name}>` : `<${opening}/>` };
}

export const group = (attributes: Attributes, ...content: Content[]): Markup => element("g", attributes, content);

/** What a viewer shows when the pointer rests on the enclosing element. */
export const tooltip = (text: string): Markup => element("title", {}, text);
