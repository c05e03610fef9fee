/* Track a beam through an exported map by CUDA, one thread for each particle.
 *     polymap export lhc.pmap -o ring.h
 *     nvcc -O2 -I. cuda.cu -o cuda
 *     ./cuda 1000 <start.txt >end.txt */
#include "beam.h"
#include "ring.h"

static_assert(ring_DIMENSION <= COORDINATES, "set -DCOORDINATES to the dimension of the map");

__global__ void track(particle *beam, size_t count, uint64_t turns)
{
    const size_t i = (size_t)blockIdx.x * blockDim.x + threadIdx.x;
    if (i >= count)
        return;
    particle own = beam[i];
    while (own.turns < turns && ring_turn(own.z, 0, i, own.turns))
        own.turns++;
    beam[i] = own;
}

static void check(cudaError_t status)
{
    if (status != cudaSuccess)
        stop(cudaGetErrorString(status));
}

int main(int argc, char **argv)
{
    if (argc != 2)
        stop("usage: cuda TURNS <PARTICLES");
    const uint64_t turns = read_turns(argv[1]);
    size_t count = 0;
    particle *beam = read_beam(&count);
    const size_t bytes = count * sizeof *beam;
    const unsigned threads = 128;

    particle *on_device = NULL;
    check(cudaMalloc(&on_device, bytes));
    check(cudaMemcpy(on_device, beam, bytes, cudaMemcpyHostToDevice));
    track<<<(unsigned)((count + threads - 1) / threads), threads>>>(on_device, count, turns);
    check(cudaGetLastError());
    check(cudaMemcpy(beam, on_device, bytes, cudaMemcpyDeviceToHost));
    check(cudaFree(on_device));

    print_beam(beam, count);
    free(beam);
    return 0;
}
