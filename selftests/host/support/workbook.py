#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Write a small .xlsx to standard output, from the XML of its sheets.

usage: workbook.py [--strings XML] [--claim BYTES] NAME[:hidden]=XML...

XML of - is standard input. Styles 1 to 4 are ten zeros, scientific, a date,
and a date with a time. --claim gives the last sheet a false unpacked size.
"""
import argparse
import io
import sys
import zipfile

MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main'
TYPES = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
STYLES = ('<numFmts><numFmt numFmtId="164" formatCode="0000000000"/></numFmts>'
          '<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="11"/>'
          '<xf numFmtId="14"/><xf numFmtId="22"/></cellXfs>')


def element(name: str, inside: str) -> str:
    if inside == '-':
        inside = sys.stdin.read()
    return f'<{name} xmlns="{MAIN}" xmlns:r="{TYPES}">{inside}</{name}>'


def relations(targets: list[tuple[str, str]]) -> str:
    return '<Relationships>' + ''.join(
        f'<Relationship Id="r{i}" Type="{TYPES}/{kind}" Target="{path}"/>'
        for i, (kind, path) in enumerate(targets)) + '</Relationships>'


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument('--strings', default='')
    parser.add_argument('--claim', type=int)
    parser.add_argument('sheets', nargs='+')
    args = parser.parse_args()

    parts = {'_rels/.rels': relations([('officeDocument', 'xl/book.xml')]),
             'xl/strings.xml': element('sst', args.strings),
             'xl/styles.xml': element('styleSheet', STYLES)}
    names, targets = '', []
    for i, sheet in enumerate(args.sheets):
        title, _, rows = sheet.partition('=')
        name, _, state = title.partition(':')
        names += f'<sheet name="{name}" state="{state}" r:id="r{i}"/>'
        targets.append(('worksheet', f'/xl/{i}.xml'))
        rows = sys.stdin.read() if rows == '-' else rows
        parts[f'xl/{i}.xml'] = element('worksheet',
                                       f'<sheetData>{rows}</sheetData>')
    targets += [('sharedStrings', 'strings.xml'), ('styles', 'styles.xml')]
    parts['xl/book.xml'] = element('workbook', f'<sheets>{names}</sheets>')
    parts['xl/_rels/book.xml.rels'] = relations(targets)

    out = io.BytesIO()
    with zipfile.ZipFile(out, 'w', zipfile.ZIP_DEFLATED, True, 1) as book:
        for path, text in parts.items():
            book.writestr(path, text)
        if args.claim:
            last = book.getinfo(f'xl/{len(args.sheets) - 1}.xml')
            last.file_size = args.claim
    sys.stdout.buffer.write(out.getvalue())


main()
