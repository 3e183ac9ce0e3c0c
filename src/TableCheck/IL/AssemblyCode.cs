using System.Reflection.Metadata;
using TableCheck.Metadata;

namespace TableCheck.IL;

/// <summary>The code of one assembly. Each method is decoded when first asked for, and once.</summary>
internal sealed class AssemblyCode(AssemblyImage image, CancellationToken cancellation)
{
    private readonly TokenMap<MethodCode> decoded = new(image.Reader);
    private readonly TokenMap<ValueFlow> flows = new(image.Reader);
    private readonly TokenMap<List<int>> offsets = new(image.Reader);
    private readonly TokenMap<List<Usage>> writes = new(image.Reader);

    private bool? unwrapsArrays;

    public AssemblyImage Image => image;

    public CancellationToken Cancellation => cancellation;

    public Definitions Definitions { get; } = new(image);

    public UsageIndex Usages => field ??= new(image, Definitions, cancellation);

    /// <summary>It takes the storage out of immutable arrays, through which they can be changed after all.</summary>
    public bool UnwrapsArrays =>
        unwrapsArrays ??= image.Reader.MemberReferences.Any(member =>
            image.Reader.StringComparer.Equals(image.Reader.GetMemberReference(member).Name, "AsArray")
        );

    private VirtualMethods Virtuals => field ??= new(image);

    public MethodCode Of(MethodDef method)
    {
        cancellation.ThrowIfCancellationRequested();
        return decoded[method.Token] ??= new Decoder(method).Decode();
    }

    public ValueFlow FlowOf(MethodDef method) => flows[method.Token] ??= new(Of(method));

    /// <summary>The field or method of this assembly that a token names, if any.</summary>
    public Member? DefinitionOf(int token) => Definitions.Of(token) is not 0 and var definition ? image.Definition(definition) : null;

    /// <summary>Where an instruction starts among the bytes of its method.</summary>
    public int OffsetOf(MethodDef method, int at) => (offsets[method.Token] ??= new Decoder(method).Offsets)[at];

    /// <summary>The method, and if it is virtual, those that may override it or be overridden by it.</summary>
    public List<MethodDef> Relatives(MethodDef method) => method.IsVirtual ? Virtuals.Like(method) : [method];

    /// <summary>The instructions that store something other than null in a field, or take its address.</summary>
    public List<Usage> Writes(FieldDef field) =>
        writes[field.Token] ??= Usages.BesidesLoads(field).FindAll(usage => !StoresNull(usage) && !CallsOnEnum(usage, field));

    /// <summary>
    /// The one instruction that gives a field a value. A struct's address is taken just to use it, so that does not count.
    /// </summary>
    public Usage? OnlyStore(FieldDef field)
    {
        var isStruct = field.Type is { IsValueType: true, IsScalar: false };
        Usage? only = null;
        foreach (var write in Writes(field))
        {
            if (isStruct && write.Op == ILOpCode.Ldflda)
                continue;
            if (only is not null || !write.StoresField)
                return null;
            only = write;
        }
        return only;
    }

    // As in "kind.ToString()", which takes the address only to read.
    private bool CallsOnEnum(Usage usage, FieldDef field) =>
        !usage.StoresField && Of(usage.Method)[usage.At + 1].Op == ILOpCode.Constrained && field.Type.Enum is not null;

    private bool StoresNull(Usage usage) =>
        usage is { StoresField: true, At: > 0 }
        && Of(usage.Method)[usage.At - 1].Op == ILOpCode.Ldnull
        && Of(usage.Method).IsStraight(usage.At - 1, usage.At);
}
