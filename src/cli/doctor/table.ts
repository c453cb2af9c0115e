import type { Finding } from './findings.js';

export function formatTable(findings: Finding[]): string {
  const width = Math.max(...findings.map(({ check }) => check.length));
  const lines = findings.flatMap(({ subject, check, status, finding, fix }, index) => [
    ...(subject === findings[index - 1]?.subject ? [] : ['', subject]),
    `  ${(status === 'fail' ? 'FAIL' : status).padEnd(4)}  ${check.padEnd(width)}  ${finding}`,
    ...(fix ? [`${' '.repeat(width + 10)}Fix: ${fix}`] : []),
  ]);
  const count = (status: string) => findings.filter((finding) => finding.status === status).length;
  const summary = `ok: ${count('ok')}, warnings: ${count('warn')}, failures: ${count('fail')}, skipped: ${count('skip')}`;
  return [...lines, '', summary].join('\n').trimStart();
}
