#include "TransmitStream.hpp"

#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>

TransmitStream::TransmitStream(const Options &options, const Tuning &tuning, Format format, uint64_t device, const std::atomic<double> &clockNs)
    : Stream(options, tuning, format, device), clockNs(clockNs)
{
}

TransmitStream::~TransmitStream()
{
    deactivate();
}

void TransmitStream::activate()
{
    deactivate();
    medium = std::make_unique<Medium>(options.medium, Medium::Kind::Lane);
    lane().device = device;
    lane().inBurst = false;
    lane().repeatsLast = options.repeats;
    active = true;
}

// A buffer that was never filled is never sent.
void TransmitStream::deactivate()
{
    pending.clear();
    if (medium && lane().inBurst)
        endBurst();
    if (medium)
        lane().repeatsLast = false;
    medium.reset();
    active = false;
}

int TransmitStream::write(const void *input, size_t offered, int flags, long long timeNs, double deadline)
{
    // A time in the future becomes silence before the burst, for as far as one lane reaches.
    const bool timed = (flags & SOAPY_SDR_HAS_TIME) != 0;
    const double delay = timed ? std::round((timeNs - clockNs) * 1e-9 * tuning.sampleRate) : 0;
    if (timed && (!options.hasTime || options.buffer > 0 || lane().inBurst || delay > Medium::laneLength / 2))
        return SOAPY_SDR_NOT_SUPPORTED;

    const size_t silence = std::max(delay, 0.0);
    const size_t count = std::min(transferSize(offered), options.mtu() - pending.size());

    // A radio that knows nothing of bursts calls the silence between them an underflow too.
    if (lane().inBurst ? secondsNow() - lastWrite > options.patienceSeconds : options.buffer > 0 && pending.empty())
        report(SOAPY_SDR_UNDERFLOW);

    while (!hasRoom(pending.size() + silence + count + 2 * Medium::taps) || !takeTime(count, options.speed))
    {
        lastWrite = secondsNow();
        if (!waitBefore(deadline))
            return SOAPY_SDR_TIMEOUT;
    }

    if (delay < 0)
        report(SOAPY_SDR_TIME_ERROR);
    pending.resize(pending.size() + silence);
    convert(input, count);
    if (pending.size() >= options.buffer)
        radiate();

    // As on a bladeRF, the flag counts only in a call that is taken whole. It never sends a partly filled buffer.
    if ((flags & SOAPY_SDR_END_BURST) != 0 && count == offered && pending.empty())
    {
        endBurst();
        report(0);
    }

    lastWrite = secondsNow();
    return count;
}

int TransmitStream::readStatus(int &flags, double deadline)
{
    do
    {
        const std::lock_guard<std::mutex> hold(statusLock);
        if (!statuses.empty())
        {
            const int code = statuses.front();
            statuses.pop_front();
            flags = code == 0 ? SOAPY_SDR_END_BURST : 0;
            return code;
        }
    } while (waitBefore(deadline));
    return SOAPY_SDR_TIMEOUT;
}

bool TransmitStream::hasRoom(size_t count)
{
    unsigned audience = 0;
    for (int i = 0; i < Medium::places; i++)
    {
        const Medium::Seat &seat = medium->seat(i);
        const bool behind = lane().written + count - seat.oldestNeeded[medium->claimed()] > Medium::laneLength;
        if (seat.taken && (behind || !audienceArrived) && medium->isHeldByAnother(Medium::Kind::Seat, i))
        {
            if (behind)
                return false;
            audience++;
        }
    }
    return audienceArrived |= audience >= options.listeners;
}

void TransmitStream::convert(const void *input, size_t count)
{
    pending.resize(pending.size() + count);
    float *levels = reinterpret_cast<float *>(pending.data() + pending.size() - count);
    const float fullScale = options.fullScale();
    const float gain = amplitude(tuning.gainDb) / fullScale;
    for (size_t i = 0; i < 2 * count; i++)
    {
        float level = format == Format::Cf32 ? rounded(static_cast<const float *>(input)[i] * fullScale)
            : format == Format::Cs16 ? static_cast<const int16_t *>(input)[i] : static_cast<const int8_t *>(input)[i];
        if (options.wraps)
            level -= 2 * fullScale * std::floor((level + fullScale) / (2 * fullScale));
        levels[i] = gain * std::min(std::max(level, -fullScale), fullScale - 1);
    }
}

void TransmitStream::radiate()
{
    Medium::Lane &air = lane();
    air.carrierHz = trueCarrierHz();
    air.sampleRate = trueSampleRate();

    // Receivers start half an interpolator into a lane, so each burst has that much silence in front.
    if (!air.inBurst)
        pending.insert(pending.begin(), Medium::taps / 2, last);
    air.inBurst = true;

    uint64_t written = air.written;
    for (const Sample &sample : pending)
        air.ring[written++ % Medium::laneLength] = sample;
    air.written = written;
    last = options.repeats && !pending.empty() ? pending.back() : last;
    pending.clear();
}

void TransmitStream::endBurst()
{
    pending.assign(Medium::taps, last);
    radiate();
    lane().inBurst = false;
}

void TransmitStream::report(int code)
{
    constexpr size_t mostKept = 1000;
    const std::lock_guard<std::mutex> hold(statusLock);
    if (statuses.size() < mostKept)
        statuses.push_back(code);
}
