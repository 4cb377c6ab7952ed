export { Aggregate } from './aggregate';
export { Element } from './element';
export { StorageFieldError, type StorageFieldErrorCode } from './errors';
export { Settings, type SettingKey, type SettingsOptions, type SettingValue } from './settings/settings';
export { StorageField, type CacheMode } from './storage-field';
