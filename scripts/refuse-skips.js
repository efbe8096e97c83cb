// Fails unless every test in a vitest JSON report ran and passed.
import { readFileSync } from "node:fs";

const { testResults } = JSON.parse(readFileSync(process.argv[2], "utf8"));
const tests = testResults.flatMap(({ name, assertionResults }) => assertionResults.map((test) => ({ ...test, name })));
const unrun = tests.filter(({ status }) => status !== "passed");

for (const { status, name, fullName } of unrun) console.error(`${status}: ${name}: ${fullName}`);
if (tests.length === 0) console.error("No test ran.");
process.exitCode = tests.length > 0 && unrun.length === 0 ? 0 : 1;
