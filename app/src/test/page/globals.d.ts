// What the checked scripts use of the page's other ones, with which they share one scope.

type PageStatus = { command: string; weighted: boolean };
type Child = Node | string | false | null | undefined;

declare const SVG: 'http://www.w3.org/2000/svg';
declare function byId(id: string): HTMLElement;
declare function element(tag: string, attributes: Record<string, unknown>, ...children: Child[]): HTMLElement;
declare function fill(id: string, ...children: Child[]): void;
declare function badge(tone: string, text: string): HTMLElement;
declare function quiet(...children: Child[]): HTMLElement;
declare function nameOf(name: string, longest?: number): HTMLElement;
declare function vertexLink(status: PageStatus, name: string): HTMLElement;
declare function printable(text: string): string;
declare function amount(value: number): string;
declare function counted(count: number, noun: string): string;
declare function when(at: number): string;
declare function opened(): Record<string, string | undefined>;
declare function query(values: Record<string, unknown>): URLSearchParams;
declare function linkTo(changes: Record<string, unknown>): string;
