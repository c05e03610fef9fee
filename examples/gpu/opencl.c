/* Track a beam through an exported map by OpenCL, on the first device that has doubles.
 *     polymap export lhc.pmap -o ring.h
 *     cc -O2 opencl.c -o opencl -lOpenCL
 *     ./opencl ring.h 1000 <start.txt >end.txt */
#define CL_TARGET_OPENCL_VERSION 120
#include "beam.h"

#include <CL/cl.h>

static const char kernel_source[] =
    "#if ring_DIMENSION > COORDINATES\n"
    "#error Compile the host with -DCOORDINATES set to the dimension of the map\n"
    "#endif\n"
    "typedef struct { double z[COORDINATES]; ulong turns; } particle;\n"
    "__kernel void track(__global particle *beam, ulong turns)\n"
    "{\n"
    "    const size_t i = get_global_id(0);\n"
    "    particle own = beam[i];\n"
    "    while (own.turns < turns && ring_turn(own.z, 0, i, own.turns))\n"
    "        own.turns++;\n"
    "    beam[i] = own;\n"
    "}\n";

static void check(cl_int status, const char *step)
{
    if (status != CL_SUCCESS) {
        fprintf(stderr, "OpenCL gave the error %d in ", status);
        stop(step);
    }
}

static char *read_text(const char *path)
{
    FILE *file = fopen(path, "rb");
    const long size = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    char *text = size > 0 ? calloc((size_t)size + 1, 1) : NULL;
    if (!text || fseek(file, 0, SEEK_SET) != 0 || fread(text, (size_t)size, 1, file) != 1)
        stop("cannot read the exported map");
    fclose(file);
    return text;
}

static cl_device_id find_device(void)
{
    enum { MOST = 16 };
    cl_platform_id platforms[MOST];
    cl_uint platform_count = 0;
    check(clGetPlatformIDs(MOST, platforms, &platform_count), "finding a platform");
    for (cl_uint p = 0; p < platform_count && p < MOST; p++) {
        cl_device_id devices[MOST];
        cl_uint count = 0;
        clGetDeviceIDs(platforms[p], CL_DEVICE_TYPE_ALL, MOST, devices, &count);
        for (cl_uint d = 0; d < count && d < MOST; d++) {
            cl_device_fp_config doubles = 0;
            clGetDeviceInfo(devices[d], CL_DEVICE_DOUBLE_FP_CONFIG, sizeof doubles, &doubles, NULL);
            if (doubles)
                return devices[d];
        }
    }
    stop("no OpenCL device has doubles");
    return NULL;
}

/* OpenCL C 1.2 holds the map's table in constant memory, which may be too small for it. Later
 * versions can hold it in global memory. */
static cl_program build(cl_context context, cl_device_id device, const char *map_source)
{
    const char *const versions[] = {"-cl-std=CL1.2", "-cl-std=CL3.0", "-cl-std=CL2.0"};
    char width[32];
    snprintf(width, sizeof width, "#define COORDINATES %d\n", COORDINATES);
    const char *sources[] = {map_source, width, kernel_source};
    cl_int status = CL_SUCCESS;
    cl_program program = clCreateProgramWithSource(context, 3, sources, NULL, &status);
    check(status, "taking the source");
    for (size_t i = 0; i < sizeof versions / sizeof *versions; i++) {
        if (clBuildProgram(program, 1, &device, versions[i], NULL, NULL) == CL_SUCCESS)
            return program;
        char log[1 << 14] = "";
        clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_LOG, sizeof log, log, NULL);
        fprintf(stderr, "with %s: %s\n", versions[i], log);
    }
    stop("the map does not compile");
    return NULL;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        stop("usage: opencl RING.h TURNS <PARTICLES");
    char *map_source = read_text(argv[1]);
    const cl_ulong turns = read_turns(argv[2]);
    size_t count = 0;
    particle *beam = read_beam(&count);
    const size_t bytes = count * sizeof *beam;

    cl_int status = CL_SUCCESS;
    cl_device_id device = find_device();
    cl_context context = clCreateContext(NULL, 1, &device, NULL, NULL, &status);
    check(status, "making a context");
    cl_command_queue queue = clCreateCommandQueue(context, device, 0, &status);
    check(status, "making a queue");
    cl_program program = build(context, device, map_source);
    cl_kernel kernel = clCreateKernel(program, "track", &status);
    check(status, "finding the kernel");
    cl_mem on_device = clCreateBuffer(context, CL_MEM_COPY_HOST_PTR, bytes, beam, &status);
    check(status, "copying the beam");

    check(clSetKernelArg(kernel, 0, sizeof(cl_mem), &on_device), "passing the beam");
    check(clSetKernelArg(kernel, 1, sizeof turns, &turns), "passing the turns");
    check(clEnqueueNDRangeKernel(queue, kernel, 1, NULL, &count, NULL, 0, NULL, NULL), "tracking");
    check(clEnqueueReadBuffer(queue, on_device, CL_TRUE, 0, bytes, beam, 0, NULL, NULL),
          "fetching the beam");
    print_beam(beam, count);

    clReleaseMemObject(on_device);
    clReleaseKernel(kernel);
    clReleaseProgram(program);
    clReleaseCommandQueue(queue);
    clReleaseContext(context);
    free(beam);
    free(map_source);
    return 0;
}
