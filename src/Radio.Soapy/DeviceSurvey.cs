using Microsoft.Extensions.Logging;

namespace Radio.Soapy;

/// <summary>Finds and opens devices, and says what is wrong when there is none.</summary>
internal static class DeviceSurvey
{
    // These are sound cards, or only ever search the network. They are asked when the user names them.
    private static readonly string[] PassedOver = ["remote", "netsdr", "rfspace", "redpitaya", "iris", "audio", "null"];

    /// <summary>The installed drivers that a general search asks.</summary>
    public static string[] Drivers(ILogger logger)
    {
        SoapyLibrary.Require(logger);
        return
        [
            .. SoapyLibrary
                .Drivers()
                .Where(driver => driver.Value == "")
                .Select(driver => driver.Key)
                .Except(PassedOver)
                .Order(),
        ];
    }

    /// <summary>The arguments of each device that matches.</summary>
    public static List<Dictionary<string, string>> Find(string arguments, ILogger logger)
    {
        RequireDriver(arguments, logger);
        try
        {
            return SoapyLibrary.Enumerate(arguments);
        }
        catch (SoapyException error)
        {
            throw new RunFailedException($"Cannot search for '{arguments}': {error.Message}.", error);
        }
    }

    public static SoapyDevice Open(string arguments, ILogger logger)
    {
        RequireDriver(arguments, logger);
        try
        {
            return SoapyDevice.Make(arguments);
        }
        catch (SoapyException error)
        {
            throw new RunFailedException(
                $"Cannot open the radio '{arguments}': {error.Message}. 'radio devices' lists what is attached.",
                error
            );
        }
    }

    private static void RequireDriver(string arguments, ILogger logger)
    {
        string driver = RadioSettings.DriverOf(arguments);
        SoapyLibrary.Require(logger);
        Dictionary<string, string> drivers = SoapyLibrary.Drivers();
        if (!drivers.TryGetValue(driver, out string? failure))
        {
            string installed = drivers.Count > 0 ? string.Join(", ", drivers.Keys.Order()) : "none";
            string advice =
                driver == "virtual"
                    ? "Build tools/virtual-radio and name its folder in SOAPY_SDR_PLUGIN_PATH."
                    : "On Debian or Ubuntu, modules are the packages soapysdr0.8-module-NAME.";
            throw new BadInputException($"SoapySDR has no driver '{driver}' (installed: {installed}). {advice}");
        }

        if (failure != "")
        {
            throw new RunFailedException($"SoapySDR could not load the driver '{driver}': {failure}");
        }
    }
}
