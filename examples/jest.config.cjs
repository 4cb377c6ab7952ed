module.exports = require('@medusa/jest-config');
