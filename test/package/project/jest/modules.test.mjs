import { expect, jest, test } from '@jest/globals';
import * as arrow from 'apache-arrow';
import * as flintframe from 'flintframe';
import * as F from 'flintframe/functions';
import * as testing from 'flintframe/testing';
import { defineTests } from '../matchers.cjs';
import { assertOneCopy } from '../one-copy.mjs';

defineTests({ test, expect, timers: jest }, { flintframe, F, testing, arrow });
test('import and require give one copy', assertOneCopy);
