!> A host with its own LAPACK and OpenMP builds and tracks in a parallel loop, with the bits of a
!> serial run. Each thread has a context, and all share the Taylor map and one polynomial map.
program threads
    use expectations
    use omp_lib
    implicit none
    integer, parameter :: jobs = 12, n = 9
    type(polymap_taylor) :: taylor
    type(polymap_map) :: shared_map
    real(dp) :: serial(6, n, jobs), parallel(6, n, jobs)
    integer :: job, ran_on(jobs)

    call ok(polymap_context_create(context))
    call make_taylor(taylor)
    call make_map(shared_map)
    do job = 1, jobs
        call work(job, serial(:, :, job))
    end do
    !$omp parallel do num_threads(4) schedule(static, 1)
    do job = 1, jobs
        call work(job, parallel(:, :, job))
        ran_on(job) = omp_get_thread_num()
    end do
    call expect(maxval(ran_on) > 0, 'several threads ran')
    call expect(all(same(parallel, serial)), 'the same bits')
    call expect(.not. any(same(serial(1, :, 1), serial(1, :, 2))), 'the jobs differ')
    call polymap_free(shared_map)
    call polymap_free(taylor)
    call polymap_free(context)

contains

    subroutine work(job, z)
        integer, intent(in) :: job
        real(dp), intent(out) :: z(6, n)
        type(polymap_context) :: own
        type(polymap_options) :: options
        type(polymap_map) :: map
        real(dp) :: jacobian(6, 6)
        integer :: pivots(6), info
        external :: dgesv
        call ok(polymap_context_create(own))
        call ok(polymap_context_set_threads(own, 2))
        call ok(polymap_options_create(own, options, region=[1e-3_dp*job, 5e-3_dp, 1e-3_dp]))
        call ok(polymap_map_from_taylor(own, taylor, map, options))
        z = bunch(n)
        call ok(polymap_map_jacobian(own, map, z(:, 1), jacobian))
        call dgesv(6, n, jacobian, 6, pivots, z, 6, info)
        call expect(info == 0, 'the host solves its own system')
        call ok(polymap_map_track(own, map, z, 500))
        call ok(polymap_map_track(own, shared_map, z, 500))
        call polymap_free(map)
        call polymap_free(options)
        call polymap_free(own)
    end subroutine
end program
