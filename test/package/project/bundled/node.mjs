import * as arrow from 'apache-arrow';
import * as flintframe from 'flintframe';
import * as F from 'flintframe/functions';
import * as testing from 'flintframe/testing';
import { assertOneCopy } from '../one-copy.mjs';
import { runTrials } from '../trials.cjs';

assertOneCopy();
runTrials({ flintframe, F, testing, arrow, isBundled: true }).then(console.log);
