export { InvalidArgumentError, MedusaError } from './errors';
