#!/usr/bin/env node
import module from 'node:module';

// From Node 22 on, later commands are spared compiling.
module.enableCompileCache?.();
await import('../out/main/cli.js');
