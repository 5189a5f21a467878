namespace XCavity;

/// <summary>Something that was assumed, or that may be inexact.</summary>
public sealed record Warning
{
    private readonly F.Warning value;

    private Warning(F.Warning value) => this.value = value;

    /// <summary>The sort of warning, as "coarse-detunings". A program should test this, since the wording may change.</summary>
    public string Code => value.Code;

    /// <summary>The option that it is about, as "detuning", or null.</summary>
    public string? Option => value.Option?.Value;

    /// <summary>The numbers of its message, in their order and with all their digits.</summary>
    public IReadOnlyList<double> Numbers => [.. value.Numbers];

    /// <summary>The message, with the name of each option as <paramref name="spell"/> writes it.</summary>
    public string Describe(Func<string, string> spell) => value.Describe(spell);

    /// <summary>The message, with the names of options in quotes.</summary>
    public override string ToString() => value.Message;

    /// <summary>As the command prints it, and as files hold it, whose settings are the command's options too.</summary>
    internal string ForCommand => Describe(name => "--" + name);

    internal static Warning[] Of(IEnumerable<F.Warning> warnings) => [.. warnings.Select(each => new Warning(each))];
}
