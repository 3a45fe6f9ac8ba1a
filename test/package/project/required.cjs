// The half of a program that uses require.
exports.flintframe = require('flintframe');
exports.F = require('flintframe/functions');
exports.testing = require('flintframe/testing');
