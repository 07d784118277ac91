namespace Radio.Native;

/// <summary>Turns exceptions, which would end the caller's process, into a code and a line of text.</summary>
internal static unsafe class Failures
{
    private const long Failed = -1;
    private const long BadInput = -2;
    private const long NoMemory = -3;

    private static readonly byte[] None = CText.Pin("");
    private static readonly byte[] NoMemoryText = CText.Pin("There is not enough memory.");

    [ThreadStatic]
    private static byte[]? latest;

    public static byte* Latest => CText.Address(latest ?? None);

    public static long Catch(Func<long> call)
    {
        try
        {
            return call();
        }
        catch (OutOfMemoryException)
        {
            latest = NoMemoryText;
            return NoMemory;
        }
        catch (Exception error)
        {
            bool foreseen = error is BadInputException or RunFailedException;
            string text = foreseen ? error.Message : $"Internal error ({error.GetType().Name}): {error.Message}";
            bool debug = Environment.GetEnvironmentVariable("DEBUG_RADIO") == "1";
            latest = CText.Pin(debug ? error.ToString() : text.ReplaceLineEndings(" "));
            return error is BadInputException ? BadInput : Failed;
        }
    }
}
