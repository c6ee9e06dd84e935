// The members of a pool, in words.
import { memberPrefix } from '../../engine/models/pooling.ts';
import type { ResultTable } from '../../engine/result.ts';
import type { MemberDescription } from '../../workspace/models/types.ts';
import { formatPercent } from '../format.ts';
import { cellTable, share, type Table } from '../table.ts';

/** The member that a parameter belongs to, such as "Member 2" for `m2.phi1`. */
export function memberOf(parameter: string): string | undefined {
  const number = /^m(\d+)\./.exec(parameter)?.[1];
  return number && `Member ${number}`;
}

/** A fit stores its members in their short form, for export. Readers get `membersTable` in its place. */
export const isStoredMembers = ({ name }: ResultTable): boolean => name === 'members';

const modelText = ({ title, fixed }: MemberDescription): string =>
  [title, ...Object.entries(fixed).map((entry) => entry.join(' fixed at '))].join(', ');

const formatWeight = (weight: number): string => formatPercent(weight, 1);

export const memberText = (member: MemberDescription): string =>
  `${formatWeight(member.share)} ${modelText(member)} (${member.method})`;

/** A model that is no pool has no table. */
export const membersTable = (members: MemberDescription[], pool = 'the pool'): Table[] =>
  cellTable(
    { title: `Members of ${pool}`, subtitle: 'Its forecast is the weighted mixture of theirs' },
    ['Member', 'Model', 'Method', 'Parameters', 'Weight'],
    members.map((member, index) => [
      `Member ${index + 1}`,
      modelText(member),
      member.method,
      `${memberPrefix(index)}*`,
      share(member.share, formatWeight),
    ]),
  );
