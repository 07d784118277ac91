using System.Text.Json;
using Radio.Results;

namespace Radio.Experiments;

/// <summary>A run's plan, and what each of its sessions read back, as rows of a name and a value.</summary>
internal static class SettingsTable
{
    public static TextTable Of(ExperimentResult result)
    {
        IEnumerable<string[]> rows = Rows("", result.Plan.ToJson())
            .Where(row => row[0] is not ("version" or "channel_data"));
        foreach ((int index, SessionRecord session) in result.Sessions.Index())
        {
            string prefix = result.Sessions.Count > 1 ? $"session {index + 1}: " : "";
            SessionRecord own = session with
            {
                Stations = null,
                Device = session.Stations is null ? session.Device : null,
            };
            rows = rows.Concat(Rows(prefix, ToJson(own)));
            foreach (StationRecord station in session.Stations ?? [])
            {
                string role = station.Role == ExperimentRole.Transmit ? "transmitter" : "receiver";
                rows = rows.Concat(
                    Rows($"{prefix}{role} ", ToJson(station))
                        .Where(row => !row[0].EndsWith(" role", StringComparison.Ordinal))
                );
            }
        }

        return new(["Setting", "Value"], [.. rows.DistinctBy(row => (row[0], row[1]))]);
    }

    private static JsonElement ToJson<T>(T record) => JsonSerializer.SerializeToElement(record, Journal.JsonFormat);

    private static IEnumerable<string[]> Rows(string prefix, JsonElement settings) =>
        settings
            .EnumerateObject()
            .SelectMany(setting =>
                setting.Value.ValueKind switch
                {
                    JsonValueKind.Object => Rows(prefix, setting.Value),
                    JsonValueKind.Array =>
                    [
                        [prefix + setting.Name, string.Join("; ", setting.Value.EnumerateArray())],
                    ],
                    JsonValueKind.String =>
                    [
                        [prefix + setting.Name, setting.Value.GetString()!.Replace(",", ", ")],
                    ],
                    _ =>
                    [
                        [prefix + setting.Name, setting.Value.GetRawText()],
                    ],
                }
            );
}
