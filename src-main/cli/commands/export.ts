import type { Command } from 'commander';
import type { OpenLab } from '../terminal';

export function addExportCommand(_program: Command, _openLab: OpenLab): void {}
