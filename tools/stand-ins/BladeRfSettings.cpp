// Gains, frequencies, rates and filters, after bladerf2.c, rfic_host.c, bladerf2_common.h and ad936x_helpers.c.

#include "BladeRf.hpp"

namespace
{
// The overall gain is the one stage's gain plus an offset, which makes 60 dB alike in all bands.
struct GainTable
{
    const char *stageName;
    bladerf_range overall;
    bladerf_range stage;
    int offsetDb;
};

const GainTable transmitGains = {"dsa", {-23750, 66000, 250, 0.001f}, {-89750, 0, 250, 0.001f}, 66};
const GainTable lowBandGains = {"full", {-16, 60, 1, 1}, {1, 77, 1, 1}, -17};
const GainTable middleBandGains = {"full", {-15, 60, 1, 1}, {-4, 71, 1, 1}, -11};
const GainTable highBandGains = {"full", {-12, 60, 1, 1}, {-10, 62, 1, 1}, -2};

const bladerf_range sampleRates = {520834, 61440000, 1, 1};
const bladerf_range bandwidths = {200000, 56000000, 1, 1};
const bladerf_range frequencies[] = {{70000000, 6000000000, 2, 1}, {47000000, 6000000000, 2, 1}};

const GainTable &gainTable(bladerf *device, bladerf_channel channel)
{
    const double hertz = device->side(channel).rfHz;
    if (BLADERF_CHANNEL_IS_TX(channel))
        return transmitGains;
    if (hertz <= 1.3e9)
        return lowBandGains;
    return hertz <= 4e9 ? middleBandGains : highBandGains;
}

// The limits are rounded to whole numbers too, so -23.75 dB becomes -24, which is outside the range.
int64_t clampTo(const bladerf_range &range, int64_t value)
{
    const double scale = range.scale;
    return std::clamp<int64_t>(value, std::llround(range.min * scale), std::llround(range.max * scale));
}

int wholeDecibels(uint32_t attenuation)
{
    return -std::lround(attenuation / 1000.0);
}
}

// Unmuting fails, and leaves the channel muted, if the attenuation kept for it is more than the chip has.
void bladerf::mute(bladerf_channel channel, bool on)
{
    Channel &state = channels[channel];
    if (state.muted == on || (!on && state.attenuationWhenUnmuted > mostAttenuation))
        return;
    if (on)
        state.attenuationWhenUnmuted = state.attenuation;
    state.attenuation = on ? mostAttenuation : state.attenuationWhenUnmuted;
    state.muted = on;
    updateLevels();
}

void bladerf::updateLevels()
{
    const bladerf_channel receive = BLADERF_CHANNEL_RX(0), transmit = BLADERF_CHANNEL_TX(0);
    side(receive).gainDb = channels[receive].receiveGainDb + gainTable(this, receive).offsetDb - referenceGainDb;
    side(transmit).gainDb = transmitGains.offsetDb - channels[transmit].attenuation / 1000.0 + levelAtNoTransmitGainDb;
}

int bladerf_get_gain_range(bladerf *device, bladerf_channel channel, const bladerf_range **range)
{
    *range = &gainTable(device, channel).overall;
    return device->answer();
}

int bladerf_get_gain_stages(bladerf *device, bladerf_channel channel, const char **stages, size_t count)
{
    if (stages != nullptr && count > 0)
        stages[0] = gainTable(device, channel).stageName;
    return 1;
}

int bladerf_get_gain_stage_range(bladerf *device, bladerf_channel channel, const char *stage,
                                 const bladerf_range **range)
{
    const GainTable &table = gainTable(device, channel);
    *range = &table.stage;
    return std::string(stage) == table.stageName ? device->answer() : BLADERF_ERR_INVAL;
}

// A stage is the chip's own register, which knows nothing of muting.
int bladerf_set_gain_stage(bladerf *device, bladerf_channel channel, const char *stage, bladerf_gain gain)
{
    const bladerf_range *range;
    if (const int status = bladerf_get_gain_stage_range(device, channel, stage, &range))
        return status;

    const std::lock_guard<std::mutex> hold(device->lock);
    bladerf::Channel &state = device->channels[channel];
    if (BLADERF_CHANNEL_IS_TX(channel))
        state.attenuation = std::min<uint32_t>(-1000 * clampTo(*range, gain), bladerf::mostAttenuation);
    else
        state.receiveGainDb = clampTo(*range, gain);
    device->updateLevels();
    return 0;
}

int bladerf_get_gain_stage(bladerf *device, bladerf_channel channel, const char *stage, bladerf_gain *gain)
{
    const std::lock_guard<std::mutex> hold(device->lock);
    const bladerf::Channel &state = device->channels[channel];
    *gain = BLADERF_CHANNEL_IS_TX(channel) ? wholeDecibels(state.attenuation) : state.receiveGainDb;
    return std::string(stage) == gainTable(device, channel).stageName ? device->answer() : BLADERF_ERR_INVAL;
}

int bladerf_set_gain(bladerf *device, bladerf_channel channel, bladerf_gain gain)
{
    const GainTable &table = gainTable(device, channel);
    const int stageDb = clampTo(table.overall, gain) - table.offsetDb;
    {
        const std::lock_guard<std::mutex> hold(device->lock);
        if (BLADERF_CHANNEL_IS_TX(channel) && device->channels[channel].muted)
        {
            device->channels[channel].attenuationWhenUnmuted = -1000 * stageDb;
            return device->answer();
        }
    }
    return bladerf_set_gain_stage(device, channel, table.stageName, stageDb);
}

int bladerf_get_gain(bladerf *device, bladerf_channel channel, bladerf_gain *gain)
{
    const std::lock_guard<std::mutex> hold(device->lock);
    const bladerf::Channel &state = device->channels[channel];
    const int transmitDb = wholeDecibels(state.muted ? state.attenuationWhenUnmuted : state.attenuation);
    *gain = gainTable(device, channel).offsetDb + (BLADERF_CHANNEL_IS_TX(channel) ? transmitDb : state.receiveGainDb);
    return device->answer();
}

int bladerf_set_gain_mode(bladerf *device, bladerf_channel channel, bladerf_gain_mode mode)
{
    device->channels[channel].gainMode = mode == BLADERF_GAIN_DEFAULT ? BLADERF_GAIN_SLOWATTACK_AGC : mode;
    return device->answer();
}

int bladerf_get_gain_mode(bladerf *device, bladerf_channel channel, bladerf_gain_mode *mode)
{
    *mode = device->channels[channel].gainMode;
    return device->answer();
}

int bladerf_get_frequency_range(bladerf *device, bladerf_channel channel, const bladerf_range **range)
{
    *range = &frequencies[channel & 1];
    return device->answer();
}

int bladerf_set_frequency(bladerf *device, bladerf_channel channel, bladerf_frequency hertz)
{
    if (clampTo(frequencies[channel & 1], hertz) != int64_t(hertz))
        return BLADERF_ERR_RANGE;
    const std::lock_guard<std::mutex> hold(device->lock);
    device->side(channel).rfHz = hertz / 2 * 2;
    device->updateLevels();
    return device->answer();
}

int bladerf_get_frequency(bladerf *device, bladerf_channel channel, bladerf_frequency *hertz)
{
    *hertz = device->side(channel).rfHz;
    return device->answer();
}

int bladerf_get_sample_rate_range(bladerf *device, bladerf_channel, const bladerf_range **range)
{
    *range = &sampleRates;
    return device->answer();
}

// The rate is a whole number, and the same in both directions.
int bladerf_set_rational_sample_rate(bladerf *device, bladerf_channel channel, bladerf_rational_rate *rate,
                                     bladerf_rational_rate *actual)
{
    const int64_t whole = rate->integer + rate->num / rate->den;
    if (clampTo(sampleRates, whole) != whole)
        return BLADERF_ERR_RANGE;
    for (Tuning &tuning : device->tunings)
        tuning.sampleRate = whole;
    return actual != nullptr ? bladerf_get_rational_sample_rate(device, channel, actual) : device->answer();
}

int bladerf_get_rational_sample_rate(bladerf *device, bladerf_channel channel, bladerf_rational_rate *rate)
{
    *rate = {uint64_t(device->side(channel).sampleRate), 0, 1};
    return device->answer();
}

int bladerf_get_bandwidth_range(bladerf *device, bladerf_channel, const bladerf_range **range)
{
    *range = &bandwidths;
    return device->answer();
}

// A bandwidth is clamped, so 0 gives 200 kHz. The AD9361 puts its corners 1.4 and 1.6 times beyond the band's edge.
int bladerf_set_bandwidth(bladerf *device, bladerf_channel channel, bladerf_bandwidth hertz, bladerf_bandwidth *actual)
{
    Tuning &tuning = device->side(channel);
    tuning.bandwidthHz = clampTo(bandwidths, hertz);
    tuning.filterCornerHz = (BLADERF_CHANNEL_IS_TX(channel) ? 1.6 : 1.4) * tuning.bandwidthHz / 2;
    return actual != nullptr ? bladerf_get_bandwidth(device, channel, actual) : device->answer();
}

int bladerf_get_bandwidth(bladerf *device, bladerf_channel channel, bladerf_bandwidth *hertz)
{
    *hertz = device->side(channel).bandwidthHz;
    return device->answer();
}
