// node client.js produce BROKER REGISTRY TOPIC < lines of {"key": ..., "value": ...}
// node client.js consume BROKER REGISTRY TOPIC COUNT > one decoded value a line
'use strict';

const fs = require('fs');
const { Kafka, logLevel, Partitioners } = require('kafkajs');
const { SchemaRegistry, SchemaType } = require('@kafkajs/confluent-schema-registry');

const [command, broker, registryUrl, topic, count] = process.argv.slice(2);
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

async function produce() {
  const { id } = await registry.register(
    { type: SchemaType.AVRO, schema: JSON.stringify(FOLLOW) },
    { subject: `${topic}-value` },
  );
  const messages = [];
  for (const line of fs.readFileSync(0, 'utf8').trim().split('\n')) {
    const { key, value } = JSON.parse(line);
    messages.push({ key, value: value && (await registry.encode(id, value)) });
  }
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
      if (values.length === Number(count)) resolve();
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
