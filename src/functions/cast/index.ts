import './cast.js';
