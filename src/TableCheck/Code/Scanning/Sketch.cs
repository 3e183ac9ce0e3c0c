using System.Runtime.CompilerServices;

namespace TableCheck.Code.Scanning;

/// <summary>What is sure of a value for as long as it stays on the stack.</summary>
internal enum Form : byte
{
    Any,
    Null,

    /// <summary>The integer <see cref="Sketch.Constant"/>.</summary>
    Integer,

    /// <summary>The string, type or field whose token is <see cref="Sketch.Constant"/>.</summary>
    Token,

    /// <summary>The address of <see cref="Sketch.Source"/>.</summary>
    Address,

    /// <summary>The only copy of what the usage <see cref="Sketch.Constant"/> has loaded from a field.</summary>
    Loaded,

    /// <summary>A row of the collection in the place <see cref="Sketch.Constant"/>, and so no more visible than that.</summary>
    Row,

    /// <summary>An array that has just been made, and whose initialiser may follow.</summary>
    NewArray,

    /// <summary>The same for an object of another assembly's type, which the instruction <see cref="Sketch.Constant"/> made.</summary>
    NewObject,
}

/// <summary>A value on the stack, as the scan knows it: some traits of its own, and those of the place that it was loaded from.</summary>
internal struct Sketch
{
    public Traits Traits;

    /// <summary>That place in the <see cref="FlowGraph"/>; zero if there is none.</summary>
    public int Source;

    /// <summary>The enum that its declared type mentions.</summary>
    public int Enum;

    public int Constant;

    public Form Form;

    /// <summary>What has happened to it since it was loaded.</summary>
    public Passage Passage;

    public static Sketch Plain
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new() { Traits = Traits.Plain };
    }

    /// <summary>Its own traits, with those that its type gives it.</summary>
    public readonly Traits OwnTraits
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var traits = Traits;
            if (Enum != 0)
                traits.Flags |= Passage == Passage.Plain ? Trait.FromEnum | Trait.CastFromEnum : Trait.FromEnum;
            return traits;
        }
    }

    /// <summary>Notes which collection the value is a row of.</summary>
    public void BeRowOf(in Sketch table)
    {
        if (table.Source != 0 || table.Traits.Has(Trait.Visible))
            Traits.Flags |= Trait.Visible;
        if (table.Source != 0 && !table.Traits.Has(Trait.Visible))
            (Form, Constant) = (Form.Row, table.Source);
    }

    /// <summary>Call it before the value is copied.</summary>
    public void Share() => Form = Form == Form.Loaded ? Form.Any : Form;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Sketch Of(int constant) => new()
    {
        Traits = Traits.Plain with { Reach = constant < 0 ? 0 : constant == int.MaxValue ? constant : constant + 1 },
        Constant = constant,
        Form = Form.Integer,
    };
}
