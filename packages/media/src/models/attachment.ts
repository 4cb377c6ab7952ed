import { ActiveRecord, belongsTo } from '@medusa/active-record';
import { Media } from './media';

export class Attachment extends ActiveRecord {
  static override table = 'medusa_media_attachment';
  static override relations = { item: belongsTo(() => Media, 'media_id') };

  declare owner_table: string;
  declare slot: string;
  declare owner_key: string;
  declare media_id: number;
  declare position: number;
  declare item: Media;
}
