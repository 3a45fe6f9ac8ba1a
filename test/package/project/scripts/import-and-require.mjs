import { assertOneCopy } from '../one-copy.mjs';

assertOneCopy();
