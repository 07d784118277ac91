#include "ReceiveStream.hpp"

#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>

namespace
{
// 65536 equally likely values of a unit normal, out to 4.3 sigma: the inverse of its distribution by Newton's method.
const std::vector<float> &normalValues()
{
    static const std::vector<float> table = []
    {
        std::vector<float> values(65536);
        double x = 0;
        for (size_t i = 0; i < 32768; i++)
        {
            for (int step = 0; step < 4; step++)
                x -= (std::erf(x / M_SQRT2) - (i + 0.5) / 32768) / (std::sqrt(2 / M_PI) * std::exp(-x * x / 2));
            values[2 * i] = x;
            values[2 * i + 1] = -x;
        }
        return values;
    }();
    return table;
}

uint64_t splitMix(uint64_t &state)
{
    uint64_t z = state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

template <typename T>
void store(const float *levels, size_t count, void *output, float scale)
{
    for (size_t i = 0; i < count; i++)
        static_cast<T *>(output)[i] = levels[i] * scale;
}
}

ReceiveStream::ReceiveStream(const Options &options, const Tuning &tuning, Format format, uint64_t device, std::atomic<double> &clockNs)
    : Stream(options, tuning, format, device), clockNs(clockNs), random(options.seed)
{
}

ReceiveStream::~ReceiveStream()
{
    deactivate();
}

void ReceiveStream::activate()
{
    deactivate();
    medium = std::make_unique<Medium>(options.medium, Medium::Kind::Seat);
    Medium::Seat &seat = medium->seat(medium->claimed());
    for (int i = 0; i < Medium::places; i++)
    {
        ears.push_back({Listener(medium->lane(i))});
        seat.oldestNeeded[i] = ears[i].listener.oldestNeeded();
    }
    seat.taken = active = true;
    sinceActivation = 0;
    stalled = false;
    pacedUntil = secondsNow();
}

void ReceiveStream::deactivate()
{
    if (medium)
        medium->seat(medium->claimed()).taken = false;
    ears.clear();
    medium.reset();
    active = false;
}

int ReceiveStream::read(void *output, size_t asked, int &flags, long long &timeNs, double deadline)
{
    flags = 0;
    if (stalled)
    {
        while (waitBefore(deadline))
            continue;
        return SOAPY_SDR_TIMEOUT;
    }

    if (options.stallAfter > 0 && sinceActivation >= options.stallAfter)
    {
        // The air goes on without this receiver.
        medium->seat(medium->claimed()).taken = false;
        stalled = true;
        return SOAPY_SDR_OVERFLOW;
    }

    while (true)
    {
        timeNs = std::llround(clockNs.load());
        if (!listen(transferSize(asked), deadline))
            return SOAPY_SDR_TIMEOUT;

        clockNs = clockNs + block.size() * 1e9 / tuning.sampleRate;
        sinceActivation += block.size();
        sinceOverflow += block.size();
        if (options.overflowEvery > 0 && sinceOverflow > options.overflowEvery)
        {
            sinceOverflow = 0;
            return SOAPY_SDR_OVERFLOW;
        }

        dropOwed += block.size() * options.dropFraction;
        if (dropOwed < block.size())
            break;
        dropOwed -= block.size();
    }

    addNoise();
    convert(output);
    flags = options.hasTime ? SOAPY_SDR_HAS_TIME : 0;
    timeNs = options.hasTime ? timeNs : 0;
    return block.size();
}

bool ReceiveStream::hears(const Medium::Lane &lane) const
{
    return (options.hearsItself || lane.device != device) && Passband::overlaps(bandOf(lane), band());
}

Band ReceiveStream::band() const
{
    return {trueCarrierHz(), trueSampleRate(), tuning.filterCornerHz, -tuning.basebandHz};
}

// Returns how many samples every lane can give. It is 0 while a transmitter is behind in the middle of a burst.
size_t ReceiveStream::plan(size_t most, bool &idle)
{
    idle = true;
    for (int i = 0; i < Medium::places; i++)
    {
        Ear &ear = ears[i];
        const Medium::Lane &lane = medium->lane(i);

        // In this order, a burst that ends meanwhile shows its last samples, and one that starts meanwhile is not skipped.
        const bool inBurst = lane.inBurst;
        const uint64_t written = lane.written;
        const bool heard = hears(lane);
        if (!heard)
            ear.listener.skipTo(written);
        ear.available = heard ? ear.listener.available(band()) : 0;

        // Either call may have skipped ahead, and the transmitter waits until it is told.
        medium->seat(medium->claimed()).oldestNeeded[i] = ear.listener.oldestNeeded();
        if (ear.available > 0)
        {
            ear.starvedSince = 0;
            most = std::min(most, ear.available);
            idle = false;
        }
        else if (inBurst && heard && medium->isHeldByAnother(Medium::Kind::Lane, i))
        {
            ear.starvedSince = ear.starvedSince > 0 ? ear.starvedSince : secondsNow();
            most = secondsNow() - ear.starvedSince < options.patienceSeconds ? 0 : most;
        }
    }
    return most;
}

bool ReceiveStream::listen(size_t most, double deadline)
{
    bool idle;
    size_t count;
    while ((count = plan(most, idle)) == 0 || !takeTime(count, idle ? options.idleSpeed : options.speed))
    {
        if (!waitBefore(deadline))
            return false;
    }

    block.assign(count, 0);
    const float gain = amplitude(tuning.gainDb - options.lossDb);
    for (int i = 0; i < Medium::places; i++)
    {
        const Medium::Lane &lane = medium->lane(i);
        if (ears[i].available > 0)
        {
            ears[i].listener.mixInto(block.data(), count, gain, (lane.carrierHz - trueCarrierHz()) / trueSampleRate());
            medium->seat(medium->claimed()).oldestNeeded[i] = ears[i].listener.oldestNeeded();
        }
        else if (lane.repeatsLast && hears(lane) && medium->isHeldByAnother(Medium::Kind::Lane, i))
        {
            const Sample last = gain * lane.ring[(ears[i].listener.oldestNeeded() + Medium::taps - 1) % Medium::laneLength];
            for (Sample &sample : block)
                sample += last;
        }
    }

    if (options.delaySpreadNs >= 0)
        fading.apply(block, clockNs * 1e-9, tuning.sampleRate);
    return true;
}

void ReceiveStream::addNoise()
{
    const float *normal = normalValues().data();
    const float sigma = amplitude(options.noiseDb + tuning.gainDb) / M_SQRT2;
    const Sample dc = std::polar(amplitude(options.dcDb), 0.6f);
    for (Sample &sample : block)
    {
        const uint64_t bits = splitMix(random);
        sample += dc + sigma * Sample(normal[bits & 0xffff], normal[bits >> 48]);
    }
}

void ReceiveStream::convert(void *output)
{
    float *levels = reinterpret_cast<float *>(block.data());
    const size_t count = 2 * block.size();
    const float fullScale = options.fullScale();
    for (size_t i = 0; i < count; i++)
        levels[i] = std::min(std::max(rounded(levels[i] * fullScale), -fullScale), fullScale - 1);

    switch (format)
    {
    case Format::Cf32: return store<float>(levels, count, output, 1 / fullScale);
    case Format::Cs16: return store<int16_t>(levels, count, output, 1);
    case Format::Cs8: return store<int8_t>(levels, count, output, 1);
    }
}
