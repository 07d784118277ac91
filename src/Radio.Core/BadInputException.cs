namespace Radio;

/// <summary>
/// A mode, setting, file or argument cannot be used. The message names the cause in one line, fit to show a user.
/// </summary>
public sealed class BadInputException : Exception
{
    /// <summary>Creates the error from its one-line message and, if there is one, the error behind it.</summary>
    public BadInputException(string message, Exception? innerException = null)
        : base(message, innerException) { }
}
