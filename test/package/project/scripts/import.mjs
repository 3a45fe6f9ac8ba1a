import * as arrow from 'apache-arrow';
import * as flintframe from 'flintframe';
import * as F from 'flintframe/functions';
import * as testing from 'flintframe/testing';
import { runTrials } from '../trials.cjs';

await runTrials({ flintframe, F, testing, arrow });
