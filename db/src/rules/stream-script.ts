import type { Script } from '../redis/script';
import { defineOnceRunScript, defineRunScript, PAUSED_SECONDS } from '../runs/run-script';

/*
 * A room's stream in Redis. No process pushes it along: whoever looks at it first works out how many
 * events have come due, so it has one order, and there is no leader to lose.
 *
 *  stream:{room}        hash: its source, speed, latest event, and until when someone wants it
 *  stream:{room}:sent   sorted set of the events that editors sent, by number
 *  stream:{room}:runs   set of its rules' runs
 *  stream:{room}:past:{epoch}, and its :sent   the same of a stream that a restart replaced
 *  streams:active       set of the rooms whose stream someone wants
 */
const PRELUDE = `
local function streamKey(room) return 'stream:' .. room end
local function getStream(room, ...) return unpack(redis.call('HMGET', streamKey(room), ...)) end
local function setStream(room, ...) redis.call('HSET', streamKey(room), ...) end

-- Answers the number of the latest event, and whether the table's own rows have run out.
local function advance(room)
  local running, rate, emitted, at, activeUntil, length =
    getStream(room, 'running', 'rate', 'emitted', 'at', 'activeUntil', 'length')
  local most = length == '' and math.huge or length + redis.call('ZCARD', streamKey(room) .. ':sent')
  local due = math.floor((math.min(now, activeUntil) - at) * rate / 1000)
  emitted = tonumber(emitted)
  if running == '1' and due > 0 then
    emitted = math.min(emitted + due, most)
    setStream(room, 'emitted', emitted, 'at', at + due * 1000 / rate)
  end
  return emitted, emitted >= most
end

local function pastOf(room, epoch) return room .. ':past:' .. epoch end

local function copyStream(from, to)
  for _, suffix in ipairs({'', ':sent'}) do
    redis.call('DEL', streamKey(to) .. suffix)
    redis.call('COPY', streamKey(from) .. suffix, streamKey(to) .. suffix)
    redis.call('EXPIRE', streamKey(to) .. suffix, ${PAUSED_SECONDS})
  end
end

local function deleteStream(room) redis.call('DEL', streamKey(room), streamKey(room) .. ':sent') end

-- Stops the room's stream where it is, and sets it aside to make way for another.
local function setAside(room)
  local epoch = getStream(room, 'epoch')
  if epoch then
    advance(room)
    copyStream(room, pastOf(room, epoch))
  end
  deleteStream(room)
end

local function wake(room, untilMs)
  advance(room)
  local activeUntil = tonumber(getStream(room, 'activeUntil'))
  if activeUntil < now then setStream(room, 'at', now) end
  setStream(room, 'activeUntil', math.max(activeUntil, untilMs))
  redis.call('SADD', 'streams:active', room)
  for _, suffix in ipairs({'', ':sent', ':runs'}) do
    redis.call('EXPIRE', streamKey(room) .. suffix, ${PAUSED_SECONDS})
  end
end
`;

export function defineStreamScript<Reply>(lua: string): Script<Reply> {
  return defineRunScript(PRELUDE + lua);
}

export function defineOnceStreamScript<Reply>(lua: string): Script<Reply> {
  return defineOnceRunScript(PRELUDE + lua);
}
