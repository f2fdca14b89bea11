/** The options that the commands which read records share. */

import { Argument, type Command, Option } from 'commander';
import { INPUT_FORMATS } from '../../capture/formats/detect.js';
import { DEFAULT_REF, REF_EDITIONS } from '../../codec/editions.js';
import { USEFUL_THREADS } from '../../pipeline/threads/threads.js';
import * as value from './values.js';

export function inputsArgument(): Argument {
  return new Argument(
    '[input...]',
    'files, directories, udp://ADDRESS:PORT, tcp://HOST:PORT, or - or nothing for standard input',
  );
}

export function textOrJsonOption(): Option {
  return new Option('--format <format>', 'output format').choices(['text', 'json']).default('text');
}

export function onlyProblemsOption(): Option {
  return new Option('--only-problems', 'only damage, and records with an error or a warning');
}

export function refOption(): Option {
  return new Option('--ref <edition>', 'edition of the Reserved Expansion Field').choices(REF_EDITIONS);
}

export function addReadOptions(command: Command): Command {
  const { listOf } = value;
  return command
    .optionsGroup('Input:')
    .addOption(
      new Option('--edition <edition>', 'auto, 0.23 to 0.26, or 1.0 to 2.7')
        .argParser(value.editionOrAuto)
        .default('auto', 'auto'),
    )
    .addOption(refOption().default(DEFAULT_REF, DEFAULT_REF))
    .addOption(new Option('--input-format <format>', 'skip detection').choices(['auto', ...INPUT_FORMATS]))
    .option('--port <list>', 'read only flows with this port, as ASTERIX', listOf(value.wholeNumber(0, 65535, 8600)))
    .option('--host <list>', 'read only flows with this IP address, as ASTERIX', listOf(value.host))
    .option('--limit <n>', 'stop after n records', value.wholeNumber(0, Infinity, 100))
    .optionsGroup('Filters (lists are comma-separated):')
    .option('--address <list>', 'target address, in hex', listOf(value.address))
    .option('--flight <list>', "whole flights by callsign, with * and ?: 'VLG*'", listOf(value.callsign))
    .option('--callsign <list>', 'only the records that carry such a callsign', listOf(value.callsign))
    .option('--squawk <list>', 'Mode 3/A code', listOf(value.squawk))
    .option('--source <list>', 'data source, as SAC/SIC', listOf(value.source))
    .option('--fl <min:max>', 'flight levels, inclusive', value.levels)
    .option('--bbox <w,s,e,n>', 'area, in degrees', value.box)
    .option('--from <time>', 'UTC time of day, or ISO capture time', value.moment)
    .option('--to <time>', 'the same, inclusive', value.moment)
    .option('--has <list>', 'items or fields that must all be present', listOf(value.item))
    .option('--emergency', 'emergency status or squawk');
}

export function addLiveOptions(command: Command): Command {
  return command
    .optionsGroup('Live input (udp://ADDRESS:PORT, udp://SOURCE@GROUP:PORT, tcp://HOST:PORT):')
    .option('--interface <name>', 'interface, or its address, on which to join groups')
    .option('--duration <seconds>', 'stop after this long', value.seconds)
    .option('--record <file.pcap>', 'keep all that arrives');
}

export function jobsOption(): Option {
  const description = `threads for large inputs (default: the cores, up to ${USEFUL_THREADS})`;
  return new Option('--jobs <n>', description).argParser(value.wholeNumber(1, 64, 2));
}
