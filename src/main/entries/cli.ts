#!/usr/bin/env node
import { runCli } from '../cli/program'

await runCli(process.argv.slice(2))
