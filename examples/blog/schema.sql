create table if not exists post (
  id integer primary key,
  title varchar(120) not null,
  slug varchar(80) not null unique,
  body text not null,
  status varchar(10) not null default 'published',
  views integer not null default 0,
  version integer,
  created_at datetime,
  updated_at datetime,
  deleted_at datetime
);

create table if not exists comment (
  id integer primary key,
  post_id integer not null references post (id),
  name varchar(40) not null,
  email varchar(254),
  body text not null,
  created_at datetime
);
