// Where an ES module cannot be required, a program that imports flintframe gets apache-arrow's at the start. On first
// use it would be too late.
import * as arrow from 'apache-arrow';
import { offerArrow } from './installed.js';

offerArrow(arrow);
