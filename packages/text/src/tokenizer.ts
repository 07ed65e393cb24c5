import { LIMITS } from './limits.js';
import { CR, LF } from './source.js';
import type { Source } from './source.js';
import {
  BACKSLASH,
  BLANK,
  COMMENT,
  commentsOf,
  ESCAPE,
  NEWLINE,
  PUNCTUATION,
  QUOTE,
  rolesOf,
} from './syntax.js';
import type { Comment, Syntax } from './syntax.js';

export type TokenKind = 'word' | 'punctuation' | 'string' | 'newline' | 'end';

/** A cursor that rests on the next token to be read. Tokens are ranges of bytes; none is allocated. */
export class Tokenizer {
  kind: TokenKind = 'newline';
  /** Where the token lies in `source.bytes`, quotes included. */
  start = 0;
  end = 0;
  /** Where the token before it ended. */
  previousEnd = 0;

  protected readonly bytes: Buffer;
  private readonly roles: Uint8Array;
  private readonly comments: readonly Comment[];

  constructor(
    readonly source: Source,
    private readonly syntax: Syntax = {},
  ) {
    this.bytes = source.bytes;
    this.roles = rolesOf(syntax);
    this.comments = commentsOf(syntax);
    this.advance();
  }

  /** Moves to the next token. At the end of the file it stays there. */
  advance(): void {
    const { bytes } = this;
    this.previousEnd = this.end;
    const start = (this.start = this.skipSpace(
      this.end,
      this.syntax.lines === true && this.kind !== 'newline',
    ));
    if (start >= bytes.length) return this.found('end', start);
    const role = this.roles[bytes[start]];
    if (role & NEWLINE) this.found('newline', start + 1);
    else if (role & PUNCTUATION) this.found('punctuation', start + 1);
    else if (role & QUOTE) this.found('string', this.stringEnd(start));
    else this.found('word', this.wordEnd(start));
  }

  /** Moves to the first token from `offset` on, such as an earlier `start`. */
  seek(offset: number): void {
    this.end = offset;
    this.kind = 'word';
    this.advance();
  }

  private found(kind: TokenKind, end: number): void {
    this.kind = kind;
    this.end = end;
    if (end - this.start <= LIMITS.tokenBytes) return;
    throw this.source.error(this.start, {
      code: 'token-too-long',
      message: `A ${kind} here is longer than ${LIMITS.tokenBytes} bytes.`,
      remedy: 'Check that this is the right file, and that no closing quote is missing.',
    });
  }

  private skipSpace(from: number, stopAtNewline: boolean): number {
    const { bytes, roles } = this;
    const skipped = stopAtNewline ? BLANK : BLANK | NEWLINE;
    let at = from;
    while (at < bytes.length) {
      const role = roles[bytes[at]];
      let next = at;
      if (role & skipped) next++;
      else if (role & COMMENT) next = this.commentEnd(at);
      else if (role & ESCAPE) next = this.continuationEnd(at);
      if (next === at) break;
      at = next;
    }
    return at;
  }

  private wordEnd(start: number): number {
    const { bytes, roles, syntax } = this;
    let at = start;
    if (bytes[at] === BACKSLASH && syntax.escapes === 'word') {
      while (at < bytes.length && !(bytes[at] <= 32 && roles[bytes[at]])) at++;
      return at;
    }
    for (; at < bytes.length; at++) {
      const role = roles[bytes[at]];
      if (role === 0) continue;
      if (role & (BLANK | NEWLINE | PUNCTUATION | QUOTE)) break;
      if (role & COMMENT && syntax.commentsEndWords && this.commentAt(at)) break;
      if (!(role & ESCAPE)) continue;
      if (this.continuationEnd(at) > at) break;
      if (syntax.escapes === 'character' && at + 1 < bytes.length && roles[bytes[at + 1]] !== NEWLINE) at++;
    }
    return at;
  }

  private stringEnd(start: number): number {
    const { bytes } = this;
    for (let at = start + 1; at < bytes.length; at++) {
      if (bytes[at] === bytes[start]) return at + 1;
      if (bytes[at] === BACKSLASH) at++;
    }
    throw this.unclosed(start, 'string', String.fromCharCode(bytes[start]));
  }

  private commentAt(at: number): Comment | undefined {
    for (const comment of this.comments) {
      const { open } = comment;
      let matched = 0;
      while (matched < open.length && this.bytes[at + matched] === open[matched]) matched++;
      if (matched === open.length) return comment;
    }
    return undefined;
  }

  /** The offset after the comment that starts here, or `start` if none does. */
  private commentEnd(start: number): number {
    const { bytes } = this;
    const comment = this.commentAt(start);
    if (!comment) return start;
    let at = start + comment.open.length;
    if (!comment.close) {
      while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
      return at;
    }
    at = bytes.indexOf(comment.close, at);
    if (at < 0) throw this.unclosed(start, 'comment', comment.close.toString());
    return at + comment.close.length;
  }

  /** The offset of the next line if the backslash here continues its line, or else `start`. */
  private continuationEnd(start: number): number {
    const { bytes, roles } = this;
    if (!this.syntax.continuation) return start;
    let at = start + 1;
    while (bytes[at] <= 32 && roles[bytes[at]] & BLANK) at++;
    if (bytes[at] === CR) return bytes[at + 1] === LF ? at + 2 : at + 1;
    return bytes[at] === LF ? at + 1 : start;
  }

  private unclosed(start: number, what: 'string' | 'comment', close: string): Error {
    return this.source.error(start, {
      code: what === 'string' ? 'unclosed-string' : 'unclosed-comment',
      message: `The ${what} that starts here never ends.`,
      remedy: `Add the closing ${close}, or get the whole file if it was cut off.`,
    });
  }
}
