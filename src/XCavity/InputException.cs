namespace XCavity;

/// <summary>What sort of fault an <see cref="InputException"/> is. More kinds may come.</summary>
public enum ErrorKind
{
    /// <summary>A value is out of range, missing, or at odds with another.</summary>
    Invalid = F.ErrorKind.Invalid,

    /// <summary>Text does not follow its notation or format.</summary>
    Unreadable = F.ErrorKind.Unreadable,

    /// <summary>The work or the input is past a stated limit.</summary>
    TooLarge = F.ErrorKind.TooLarge,

    /// <summary>The input is sound, but the method does not cover it.</summary>
    Unsupported = F.ErrorKind.Unsupported,

    /// <summary>An iteration did not reach its tolerance.</summary>
    NotConverged = F.ErrorKind.NotConverged,

    /// <summary>A file that is named does not exist.</summary>
    NotFound = F.ErrorKind.NotFound,

    /// <summary>An output cannot be written: permissions, the disk or a missing library stand in the way.</summary>
    Unwritable = F.ErrorKind.Unwritable,
}

/// <summary>Input was refused. The message names the cause, its place and the mend.</summary>
public sealed class InputException : ArgumentException
{
    /// <summary>Refuses input for the reason given.</summary>
    public InputException(string message, Exception? innerException = null)
        : this(F.InputErrorModule.create(F.ErrorKind.Invalid, message), innerException) { }

    internal InputException(F.InputError error, Exception? innerException = null)
        : base(error.Message, innerException) => Error = error;

    /// <summary>What sort of fault it is.</summary>
    public ErrorKind Kind => (ErrorKind)Error.Kind;

    /// <summary>The message without its place.</summary>
    public string Cause => Error.Cause;

    /// <summary>The file that holds the fault, if any.</summary>
    public string? File => Error.File?.Value;

    /// <summary>Its line in the file or text, counted from 1, if that is known.</summary>
    public int? Line => Error.Line?.Value;

    /// <summary>The option whose value holds the fault, as "angle", if any.</summary>
    public string? Option => Error.Option?.Value;

    internal F.InputError Error { get; }

    internal static InputException Of(
        ErrorKind kind,
        string cause,
        string? file = null,
        long line = 0,
        Exception? inner = null
    )
    {
        F.InputError error = F.InputErrorModule.create((F.ErrorKind)kind, cause);
        error = line > 0 ? F.InputErrorModule.inLine((int)line, error) : error;
        return new(file is null ? error : F.InputErrorModule.inFile(file, error), inner);
    }
}
