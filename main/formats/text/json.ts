import { printParseErrorCode, visit } from 'jsonc-parser'
import { LIMITS, quoted } from '../../../solver/index.ts'
import type { ByteSource } from '../files.ts'
import { refuse } from '../read-context.ts'
import { lineAt } from './decode.ts'

const REMEDIES: Record<string, string> = {
  InvalidSymbol: 'Put text and keys in straight double quotes, and write numbers as in 0.5.',
  InvalidNumberFormat: 'Write numbers as in 0.5 or 1e-3.',
  UnexpectedEndOfNumber: 'Write numbers as in 0.5 or 1e-3.',
  PropertyNameExpected: 'Give a key in double quotes here, or remove the comma before it.',
  ValueExpected: 'Give a value here, or remove the comma before it.',
  ColonExpected: 'Put a colon after the key.',
  CommaExpected: 'Put a comma before it.',
  CloseBraceExpected: 'Add the missing }.',
  CloseBracketExpected: 'Add the missing ].',
  EndOfFileExpected: 'Remove what follows the last closing bracket.',
  InvalidCommentToken: 'JSON has no comments: remove it.',
  UnexpectedEndOfString: 'Close the text with a double quote.',
  InvalidEscapeCharacter: 'In paths, write / or \\\\ in place of \\.',
  InvalidUnicode: 'In paths, write / or \\\\ in place of \\.',
}

function checkNesting(source: ByteSource, text: string): void {
  let depth = 0
  let inString = false
  for (let i = 0; i < text.length; i++) {
    const character = text[i]
    if (inString && character === '\\') i++
    else if (character === '"') inString = !inString
    else if (inString) continue
    else if (character === ']' || character === '}') depth--
    else if ((character === '[' || character === '{') && ++depth > LIMITS.jsonDepth)
      refuse(
        { source },
        {
          place: `line ${lineAt(text, i)}`,
          cause: `The JSON is nested too deeply: the limit is ${LIMITS.jsonDepth} levels.`,
          remedy: 'Check its brackets.',
        },
      )
  }
}

/** Refuses the first syntax error or repeated key, with its line. */
function checkSyntax(source: ByteSource, text: string): void {
  const objects: Map<string, number>[] = []
  const visitor: Parameters<typeof visit>[1] = {
    onObjectBegin: () => void objects.push(new Map()),
    onObjectEnd: () => void objects.pop(),
    onObjectProperty(key, _offset, _length, line) {
      const keys = objects[objects.length - 1]
      const cause = `The key ${quoted(key)} is given twice: here and on line ${keys.get(key)}.`
      if (keys.has(key))
        refuse({ source }, { place: `line ${line + 1}`, cause, remedy: 'Keep one of the two.' })
      keys.set(key, line + 1)
    },
    onError(code, offset, length, line, column) {
      const token = text.slice(offset, offset + length)
      refuse(
        { source },
        {
          place: `line ${line + 1}, column ${column + 1}`,
          cause: `This is not valid JSON: ${token ? `${quoted(token)} was not expected` : 'the file ends too soon'}.`,
          remedy: REMEDIES[printParseErrorCode(code)] ?? 'Check the quotes, commas and brackets here.',
        },
      )
    },
  }
  visit(text, visitor, { disallowComments: true })
}

/** JSON that people type has its keys checked for repeats, of which JSON.parse silently keeps the last. */
export function parseJson(source: ByteSource, text: string, origin: 'typed' | 'exported'): unknown {
  checkNesting(source, text)
  if (origin === 'typed') checkSyntax(source, text)
  try {
    return JSON.parse(text)
  } catch {
    checkSyntax(source, text)
    return refuse({ source }, { cause: 'This is not valid JSON.', remedy: 'Check it for stray characters.' })
  }
}
