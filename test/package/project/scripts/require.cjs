require('../trials.cjs').runTrials({
  flintframe: require('flintframe'),
  F: require('flintframe/functions'),
  testing: require('flintframe/testing'),
  arrow: require('apache-arrow'),
});
