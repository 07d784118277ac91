#include "QueuedTransmitter.hpp"

namespace
{
// A timed burst goes into its lane this many samples early, behind silence, to land exactly in its own receiver.
constexpr size_t timedLead = 65536;

std::chrono::duration<double> timeLeft(double deadline)
{
    return std::chrono::duration<double>(std::max(deadline - secondsNow(), 0.0));
}
}

QueuedTransmitter::QueuedTransmitter(const Options &options, const Tuning &tuning, StreamRules rules, uint64_t device,
                                     DeviceClock &clock)
    : rules(rules), status(rules.status), options(options), tuning(tuning), clock(clock),
      air(options, tuning, Format::Cf32, device, clock.receivedNs)
{
    air.activate();
    worker = std::thread(&QueuedTransmitter::work, this);
}

QueuedTransmitter::~QueuedTransmitter()
{
    run(false);
    {
        const Hold hold(lock);
        closed = true;
    }
    filled.notify_all();
    worker.join();
}

int QueuedTransmitter::write(const void *input, size_t count, int flags, long long timeNs, double deadline)
{
    Hold hold(lock);
    const auto hasRoom = [&] { return queue.size() < rules.queuedPackets; };
    size_t done = 0;
    while (done < count && (hasRoom() || emptied.wait_for(hold, timeLeft(deadline), hasRoom)))
    {
        // A packet takes its flags and its time from the last write into it.
        const size_t taken = std::min(count - done, rules.packet - open.samples.size());
        open.timed = rules.hasTime && (flags & SOAPY_SDR_HAS_TIME) != 0;
        open.startNs = timeNs + durationNs(done) - durationNs(open.samples.size());
        append(input, done, taken);
        done += taken;
        open.endsBurst = done == count && (flags & SOAPY_SDR_END_BURST) != 0;
        if (open.samples.size() == rules.packet || open.endsBurst || rules.partPacket == StreamRules::PartPacket::Sent)
            commit();
    }
    return done > 0 ? int(done) : SOAPY_SDR_TIMEOUT;
}

void QueuedTransmitter::flush()
{
    const Hold hold(lock);
    open.endsBurst = true;
    if (!open.samples.empty())
        commit();
}

// What a real radio would have sent by now still goes out, however far the air has fallen behind.
void QueuedTransmitter::run(bool on)
{
    Hold hold(lock);
    const double now = running ? secondsNow() : -INFINITY;
    const auto lost =
        std::find_if(queue.begin(), queue.end(), [&](const Packet &packet) { return packet.dueSeconds > now; });
    queue.erase(lost, queue.end());
    stopping = true;
    filled.notify_all();
    emptied.wait(hold, [&] { return !stopping; });

    open.samples.clear();
    burstQueued = false;
    queuedUntilNs = queuedUntilSeconds = 0;
    status.clear();
    running = on;
    filled.notify_all();
}

void QueuedTransmitter::append(const void *input, size_t offset, size_t count)
{
    open.samples.resize(open.samples.size() + count);
    float *levels = reinterpret_cast<float *>(open.samples.data() + open.samples.size() - count);
    if (rules.integerScale > 0)
    {
        const float scale = 1 / rules.integerScale;
        for (size_t i = 0; i < 2 * count; i++)
            levels[i] = static_cast<const int16_t *>(input)[2 * offset + i] * scale;
    }
    else
    {
        const float period = rules.wraps ? 2 : 0;
        const float *floats = static_cast<const float *>(input) + 2 * offset;
        for (size_t i = 0; i < 2 * count; i++)
            levels[i] = floats[i] - period * rounded(floats[i] / 2);
    }
}

void QueuedTransmitter::commit()
{
    if (rules.partPacket == StreamRules::PartPacket::KeptAndPadded)
        open.samples.resize(rules.packet);

    // Only a packet that opens a burst is checked. A late one is dropped, and the next is judged on its own.
    open.timed &= !burstQueued;
    const double earliestNs = std::max(queuedUntilNs - durationNs(1), clock.now());
    if (open.timed && open.startNs < earliestNs)
    {
        // Counters learn of it from received packets.
        if (rules.status == StreamRules::Status::Events || clock.followsReceiver())
            status.report(SOAPY_SDR_TIME_ERROR, earliestNs);
        open.samples.clear();
        return;
    }

    // A link that is too slow leaves the converter idle after each packet.
    const bool starves = tuning.sampleRate > rules.linkRate;
    if (starves)
        open.samples.resize(open.samples.size() * tuning.sampleRate / rules.linkRate);
    if (starves && !open.endsBurst)
        status.report(SOAPY_SDR_UNDERFLOW, earliestNs);

    schedule(open);
    queue.push_back(std::move(open));
    open = {};
    if (!spare.empty())
    {
        open.samples = std::move(spare.back());
        spare.pop_back();
    }
    if (queue.size() == 1)
        filled.notify_all();
}

void QueuedTransmitter::schedule(Packet &packet)
{
    constexpr double longestCatchUp = 0.05;
    const double freeNs = burstQueued ? queuedUntilNs : std::max(queuedUntilNs, clock.now());
    const double freeSeconds = std::max(queuedUntilSeconds, secondsNow() - (burstQueued ? longestCatchUp : 0));
    packet.startNs = packet.timed ? packet.startNs : freeNs;
    packet.dueSeconds = freeSeconds + wallSeconds(packet.startNs - freeNs);
    queuedUntilNs = packet.startNs + durationNs(packet.samples.size());
    queuedUntilSeconds = packet.dueSeconds + wallSeconds(durationNs(packet.samples.size()));
    burstQueued = !packet.endsBurst;
    if (queue.empty() && running)
        clock.keepBetween(-INFINITY, queuedUntilNs);
}

void QueuedTransmitter::work()
{
    Hold hold(lock);
    while (!closed)
    {
        if (queue.empty() || !running)
            awaitPacket(hold);
        else if (isDue(hold, queue.front()))
        {
            Packet packet = std::move(queue.front());
            queue.pop_front();
            if (queue.size() <= rules.queuedPackets / 2 || queue.size() + 64 <= rules.queuedPackets)
                emptied.notify_all();
            hold.unlock();
            send(packet);
            hold.lock();
            packet.samples.clear();
            spare.push_back(std::move(packet.samples));
        }
    }
}

void QueuedTransmitter::awaitPacket(Hold &hold)
{
    const auto hasNews = [&] { return stopping || closed || (running && !queue.empty()); };
    const bool counts = rules.status == StreamRules::Status::Counters;
    if (burstOnAir)
    {
        const double deadline = std::max(queuedUntilSeconds, secondsNow()) + options.patienceSeconds;
        if (filled.wait_for(hold, timeLeft(deadline), hasNews) && !stopping)
            return;
        if (!stopping && !counts)
            status.report(SOAPY_SDR_UNDERFLOW, sentUntilNs);
        burstOnAir = burstQueued = false;
        hold.unlock();
        radiate(nullptr, 0, SOAPY_SDR_END_BURST);
        hold.lock();
        return;
    }

    clock.release();
    if (stopping)
    {
        stopping = airIsStuck = false;
        sentUntilNs = 0;
        emptied.notify_all();
    }

    // A driver with counters notices nothing but a queue that stays empty for this long.
    const bool wasRunning = running;
    const auto hasChanged = [&] { return hasNews() || running != wasRunning; };
    if (!filled.wait_for(hold, std::chrono::milliseconds(100), hasChanged) && counts && running)
        status.report(SOAPY_SDR_UNDERFLOW, sentUntilNs);
}

// Waits a little if it is not.
bool QueuedTransmitter::isDue(Hold &hold, const Packet &packet)
{
    clock.keepBetween(-INFINITY, packet.startNs + durationNs(packet.samples.size()));
    double wait = packet.dueSeconds - secondsNow();
    if (packet.timed)
        wait = wallSeconds(packet.startNs - clock.now() - (clock.followsReceiver() ? durationNs(timedLead) : 0));
    if (wait <= 0 || stopping)
        return true;

    // Waking for every packet would cost more than sending it.
    const double shortest = std::min(1e-3, wallSeconds(durationNs(rules.queuedPackets * rules.packet)) / 4);
    filled.wait_for(hold,
                    std::chrono::duration<double>(packet.timed ? std::min(wait, 1e-3) : std::max(wait, shortest)));
    return false;
}

void QueuedTransmitter::send(const Packet &packet)
{
    if (packet.timed && clock.followsReceiver())
    {
        const double early = (packet.startNs - std::max(clock.now(), sentUntilNs)) / durationNs(1);
        silence.resize(std::clamp<double>(std::round(early), 0, timedLead));
        radiate(silence.data(), silence.size(), 0);
    }

    radiate(packet.samples.data(), packet.samples.size(), packet.endsBurst ? SOAPY_SDR_END_BURST : 0);
    burstOnAir = !packet.endsBurst;
    sentUntilNs = packet.startNs + durationNs(packet.samples.size());
    clock.keepBetween(packet.startNs, sentUntilNs);
    if (packet.endsBurst)
        status.report(0, sentUntilNs);
}

// A queue that is stopping gives up on a receiver that has stopped reading.
void QueuedTransmitter::radiate(const Sample *samples, size_t count, int flags)
{
    double lastProgress = secondsNow();
    for (size_t done = 0; !airIsStuck;)
    {
        const int result = air.write(samples + done, count - done, flags, 0, secondsNow() + 0.02);
        if (result >= 0 && (done += result) == count)
            return;
        if (result > 0 || !stopping)
            lastProgress = secondsNow();
        airIsStuck = secondsNow() - lastProgress > std::max(options.patienceSeconds, 0.1);
    }
}
