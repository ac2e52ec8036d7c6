// The studies by name, for the command line and the child process.
import { check } from './check';
import { compare } from './compare';
import { converge } from './converge';
import { fit } from './fit';
import { reproduce } from './reproduce/reproduce';
import { solve } from './solve';
import { spectrum } from './spectrum';
import { sweep } from './sweep';
import { verify } from './verify';

export const STUDIES = { check, solve, converge, spectrum, compare, verify, sweep, fit, reproduce };
