import { gzipSync } from 'node:zlib';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');

/** The ways in which people's tools save a text. A reader must take them all alike. */
export const SAVED_FORMS: Record<string, (text: string) => Buffer> = {
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'tabs and extra spaces': (text) => Buffer.from(text.replace(/ /g, ' \t ').replace(/\n/g, ' \n ')),
  'blank lines at the end': (text) => Buffer.from(`${text}\n \n\n`),
  'no last newline': (text) => Buffer.from(text.slice(0, -1)),
  gzip: (text) => gzipSync(text),
};
