using System.Globalization;
using System.Runtime.InteropServices;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace XCavity;

/// <summary>The seam to the F# core: its errors, options, lists and functions in C# terms.</summary>
internal static class Core
{
    public static T Unwrap<T>(this FSharpResult<T, F.InputError> result) =>
        result.IsOk ? result.ResultValue : throw new InputException(result.ErrorValue);

    /// <summary>The way back: the core hears an <see cref="InputException"/> of a function that it calls as an error.</summary>
    public static FSharpResult<T, F.InputError> Attempt<T>(Func<T> compute)
    {
        try
        {
            return FSharpResult<T, F.InputError>.NewOk(compute());
        }
        catch (InputException error)
        {
            return FSharpResult<T, F.InputError>.NewError(error.Error);
        }
    }

    /// <summary>Places any error in a file, unless it lies in another.</summary>
    public static T In<T>(string? path, Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (InputException error) when (path is not null && error.File is null)
        {
            throw new InputException(F.InputErrorModule.inFile(path, error.Error), error.InnerException);
        }
    }

    public static bool Try<T>(string? text, Func<string, T> parse, out T? value)
    {
        FSharpResult<T, F.InputError>? result = text is null ? null : Attempt(() => parse(text));
        value = result is { IsOk: true } parsed ? parsed.ResultValue : default;
        return result is { IsOk: true };
    }

    public static FSharpOption<T>? Option<T>(this T? value)
        where T : struct => value is { } given ? new(given) : null;

    public static FSharpOption<T>? Some<T>(T? value)
        where T : class => value is null ? null : new(value);

    public static FSharpList<T> List<T>(IEnumerable<T> items) => ListModule.OfSeq(items);

    public static FSharpList<Tuple<string, string>> Pairs(IEnumerable<KeyValuePair<string, string>> options) =>
        List(options.Select(option => Tuple.Create(option.Key, option.Value)));

    public static (string, object?)[] Settings(IEnumerable<Tuple<string, string>> settings) =>
        [.. settings.Select(setting => (setting.Item1, (object?)setting.Item2))];

    public static FSharpFunc<TIn, TOut> Fun<TIn, TOut>(Func<TIn, TOut> function) => FuncConvert.FromFunc(function);

    /// <summary>Wraps an array that nothing else will change, without a copy.</summary>
    public static ImmutableArray<T> Frozen<T>(this T[] values) => ImmutableCollectionsMarshal.AsImmutableArray(values);

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A user's text in a message, on one line and cut short where it is long.</summary>
    public static string Quote(string text) =>
        $"'{(text.Length <= 60 ? text : text[..57] + "...").ReplaceLineEndings(" ")}'";
}
