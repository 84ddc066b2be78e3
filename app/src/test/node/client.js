// node client.js produce BROKER REGISTRY TOPIC [AVRO|PROTOBUF|JSON] < lines of {"key": ..., "value": ...}
// node client.js consume BROKER REGISTRY TOPIC COUNT > one decoded value a line
'use strict';

const fs = require('fs');
const { Kafka, logLevel, Partitioners } = require('kafkajs');
const { SchemaRegistry, SchemaType } = require('@kafkajs/confluent-schema-registry');

const [command, broker, registryUrl, topic, option] = process.argv.slice(2);
const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING });
const registry = new SchemaRegistry({ host: registryUrl });

// Nothing like dicut's own schema: other names, mixed types, and fields to skip.
const FOLLOW = {
  type: 'record',
  name: 'Follow',
  namespace: 'example.social',
  fields: [
    { name: 'tags', type: { type: 'array', items: 'string' } },
    { name: 'dst', type: ['null', 'string'] },
    { name: 'weight', type: 'double' },
    { name: 'src', type: 'long' },
  ],
};

// The other two kinds refer to a schema of their own for the ends, and have the ends as their keys.
const REFERRING = {
  PROTOBUF: {
    name: 'user.proto',
    user: 'syntax = "proto3"; package social; message User { int64 id = 1; }',
    follow: `syntax = "proto3"; package social; import "user.proto";
      message Follow { repeated string tags = 1; User follower = 2; User followee = 3; }`,
  },
  JSON: {
    name: 'https://example.com/user',
    user: JSON.stringify({
      $id: 'https://example.com/user',
      type: 'object',
      properties: { id: { type: 'integer' } },
    }),
    follow: JSON.stringify({
      type: 'object',
      properties: {
        follower: { $ref: 'https://example.com/user' },
        followee: { $ref: 'https://example.com/user' },
      },
    }),
  },
};

async function avroMessages(records) {
  const { id } = await registry.register(
    { type: SchemaType.AVRO, schema: JSON.stringify(FOLLOW) },
    { subject: `${topic}-value` },
  );
  return Promise.all(
    records.map(async ({ key, value }) => ({ key, value: value && (await registry.encode(id, value)) })),
  );
}

async function referringMessages(records, type) {
  const { name, user, follow } = REFERRING[type];
  await registry.register({ type, schema: user }, { subject: `${topic}-user` });
  const references = [{ name, subject: `${topic}-user`, version: 1 }];
  const { id } = await registry.register({ type, schema: follow, references }, { subject: `${topic}-value` });
  const keys = new Map();
  const messages = [];
  for (const { key, value } of records) {
    const ends = value && { follower: { id: value.src }, followee: { id: Number(value.dst) } };
    if (ends) keys.set(key, await registry.encode(id, ends));
    messages.push({ key: keys.get(key), value: ends && (await registry.encode(id, { ...ends, tags: value.tags })) });
  }
  return messages;
}

async function produce() {
  const records = fs.readFileSync(0, 'utf8').trim().split('\n').map((line) => JSON.parse(line));
  const messages = await (option === 'AVRO' ? avroMessages(records) : referringMessages(records, option));
  const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  await producer.send({ topic, messages });
  await producer.disconnect();
}

async function consume() {
  const consumer = kafka.consumer({ groupId: `reader-${process.pid}`, maxWaitTimeInMs: 100 });
  await consumer.connect();
  await consumer.subscribe({ topic, fromBeginning: true });
  const values = [];
  await new Promise((resolve, reject) => {
    const eachMessage = async ({ message }) => {
      values.push(message.value);
      if (values.length === Number(option)) resolve();
    };
    consumer.on(consumer.events.CRASH, ({ payload }) => payload.restart || reject(payload.error));
    consumer.run({ eachMessage }).catch(reject);
  });
  await consumer.disconnect();
  for (const value of values) console.log(JSON.stringify(await registry.decode(value)));
}

({ produce, consume })[command]().catch((error) => {
  console.error(error);
  process.exit(1);
});
