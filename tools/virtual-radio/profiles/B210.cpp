// A USRP B210, after b200_impl.cpp, b200_io_impl.cpp, ad936x_manager.cpp and ad9361_device.cpp of UHD 4.3.0.

#include "UhdDevice.hpp"

#include <numeric>

namespace
{
class B210 : public UhdDevice
{
public:
    explicit B210(const SoapySDR::Kwargs &args)
        : UhdDevice(args, 2, {{"TX/RX", "RX2"}, "RX2", {{"PGA", {0, 76, 1}}}},
                    {{"TX/RX"}, "TX/RX", {{"PGA", {0, 89.75, 0.25}}}}),
          automaticClock(args.count("master_clock_rate") == 0)
    {
        for (int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX})
        {
            forEachChannel(direction,
                           [](Channel &channel)
                           {
                               channel.rfHz = 100e6;
                               channel.sampleRate = 1e6;
                               channel.bandwidthHz = widestFilter;
                           });
        }
        setTickRate(number(args, "master_clock_rate", 16e6, 0, 1e12));
    }

    std::string getDriverKey() const override { return "b200"; }
    std::string getHardwareKey() const override { return "B210"; }
    Names listClockSources() const override { return {"internal", "external", "gpsdo"}; }
    bool hasGainMode(int direction, size_t) const override { return direction == SOAPY_SDR_RX; }

    void setGain(int direction, size_t channel, double decibels) override
    {
        const SoapySDR::Range range = getGainRange(direction, channel);
        const double stepped = std::floor(decibels / range.step()) * range.step();
        setGain(direction, channel, "PGA", std::clamp(stepped, range.minimum(), range.maximum()));
    }

    // The chip takes an index into its gain table, or an attenuation in quarters of a decibel.
    void setGain(int direction, size_t channel, const std::string &name, double decibels) override
    {
        const double most = getGainRange(direction, channel).maximum();
        const double gain = std::clamp(decibels, 0.0, most);
        setStage(direction, channel, name,
                 direction == SOAPY_SDR_RX ? std::floor(gain) : most - std::floor(4 * (most - gain)) / 4);
    }

    void setMasterClockRate(double rate) override
    {
        automaticClock = false;
        setTickRate(rate);
    }

    void setSampleRate(int direction, size_t channel, double rate) override
    {
        Channel &settings = change(direction, channel);
        if (automaticClock && rate > fastestClock)
            throw std::runtime_error("the sample rate exceeds the maximum tick rate");

        rateIsSet[direction][channel] = false;
        if (automaticClock)
            chooseTickRate(rate);
        settings.sampleRate = nearestRate(rate);
        rateIsSet[direction][channel] = true;
    }

    SoapySDR::RangeList getBandwidthRange(int, size_t) const override { return {{narrowestFilter, widestFilter}}; }

    void setBandwidth(int direction, size_t channel, double hertz) override
    {
        change(direction, channel).bandwidthHz = std::clamp(hertz, narrowestFilter, widestFilter);
        setFilter(direction, getBandwidth(direction, channel));
    }

private:
    static constexpr double slowestClock = 220e3, fastestClock = 61.44e6;
    static constexpr double narrowestFilter = 200e3, widestFilter = 56e6;

    SoapySDR::Range oscillatorRange() const override { return {50e6, 6e9}; }
    int leastDivider() const override { return 1; }

    // USB frames, and two more for the FIFO in the FPGA.
    StreamRules rulesFor(int direction, size_t, const SoapySDR::Kwargs &streamArgs) const override
    {
        constexpr double headerBytes = 16;
        const std::string side = direction == SOAPY_SDR_RX ? "recv" : "send";
        const double frames = number(options.driverArguments, "num_" + side + "_frames", 16, 1, 65536);
        const double frameBytes =
            std::clamp(number(options.driverArguments, side + "_frame_size", 8176, 0, 1e9), 40.0, 16360.0);
        const double fitting = (frameBytes - headerBytes) / bytesPerSample(streamArgs);
        const double packet =
            direction == SOAPY_SDR_RX ? std::min(number(streamArgs, "spp", fitting, 1, 1e9), 4092.0) : fitting;
        return packetRules(packet, frames + 2);
    }

    // The clock is a power of two times the least common multiple of all rates set. If that is too fast, it stays.
    void chooseTickRate(double rate)
    {
        long long common = std::max(std::llround(rate), 1LL);
        for (int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX})
        {
            for (size_t channel = 0; channel < 2; channel++)
            {
                if (rateIsSet[direction][channel] && common <= fastestClock)
                    common = std::lcm(common, std::llround(getSampleRate(direction, channel)));
            }
        }
        if (common == 1 || common > fastestClock)
            return;

        const int multiple = 1 << int(std::log2(fastestClock / common));
        setTickRate(common * (multiple == 2 ? 1 : multiple));
    }

    // A new clock also sets both filters to its own width, which no read-back shows.
    void setTickRate(double rate)
    {
        if (std::abs(rate - tickRate) < 1)
            return;
        tickRate = std::clamp(rate, slowestClock, fastestClock);
        for (int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX})
        {
            setFilter(direction, std::min(tickRate.load(), widestFilter));
            forEachChannel(direction, [&](Channel &channel) { channel.sampleRate = nearestRate(channel.sampleRate); });
        }
    }

    // The corners lie 1.4 and 1.6 times beyond the edge of the band, which cannot be wider than the clock.
    void setFilter(int direction, double bandwidth)
    {
        const double edge = std::min(bandwidth, tickRate.load()) / 2;
        const double corner =
            direction == SOAPY_SDR_RX ? 1.4 * std::clamp(edge, 143e3, 28e6) : 1.6 * std::clamp(edge, 391e3, 20e6);
        forEachChannel(direction, [&](Channel &channel) { channel.filterCornerHz = corner; });
    }

    bool automaticClock;
    bool rateIsSet[2][2] = {};
};
}

const Profile b210Profile = {"b210", "type=b200,product=B210,serial=virtual", &makeProfile<B210>};
